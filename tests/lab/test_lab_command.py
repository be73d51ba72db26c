"""`isoframe lab`: what it refuses, and its pages in a browser."""

import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from browser import tab  # noqa: F401
from isoframe.lab import launch
from isoframe.lab.experiment import Choice, experiment
from isoframe.lab.labels import words_in

pytest.importorskip("marimo")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--lesson", 7], "--lesson: found 7; expected one of: 1 period shift; 2 "),
        (["--lesson", 0], "--lesson: found 0"),
        (["--lang", "fr"], "--lang: found 'fr'; expected one of: en, es"),
    ],
)
def test_a_wrong_option_is_named(cli, tmp_path, arguments, complaint):
    status, _, errors = cli("lab", *arguments)
    assert status == 2
    assert complaint in errors
    assert not list(tmp_path.iterdir())


def test_without_marimo_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "marimo", None)
    status, _, errors = cli("lab")
    assert status == 2
    assert 'pip install -e ".[lab]"' in errors


def test_a_busy_port_is_refused(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, _, errors = cli("lab", "--port", busy.getsockname()[1])
    assert status == 2
    assert "is in use" in errors


def test_a_file_in_the_place_of_the_lessons_folder_is_reported(cli, tmp_path):
    (tmp_path / "isoframe-lessons").touch()
    status, _, errors = cli("lab", "--lesson", 1)
    assert status == 2
    assert "cannot copy the lesson to isoframe-lessons" in errors


def test_opening_a_lesson_again_keeps_the_students_work(tmp_path):
    mine = [launch.copy_lesson(2, tmp_path), tmp_path / "classroom.yaml"]
    for path in mine:
        path.write_text("mine", encoding="utf-8")
    launch.copy_lesson(2, tmp_path)
    assert [path.read_text(encoding="utf-8") for path in mine] == ["mine", "mine"]


@contextmanager
def serving(folder, *options):
    """The address that the command prints, once it answers there."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    log = folder / "log.txt"
    command = [sys.executable, "-u", "-m", "isoframe", "lab", "--no-browser", "--port", str(port), *options]
    with log.open("wb") as output:
        server = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        for _ in range(1500):
            printed = log.read_text(encoding="utf-8", errors="replace")
            assert server.poll() is None, printed
            address = re.search(rf"http://(localhost|127\.0\.0\.1):{port}[\w/?=-]*", printed)
            with socket.socket() as probe:
                if address and probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        assert address, printed
        yield address[0]
    finally:
        server.terminate()
        server.wait(30)


def wait_for(page, choice):
    centimetres = f"{100 * experiment(choice).isolated.peaks.bearing_displacement:.1f}"
    page.locator("#isolated-displacement").get_by_text(centimetres, exact=True).wait_for()
    return centimetres


@pytest.mark.slow
def test_moving_a_control_shows_the_engines_value(tab, tmp_path):  # noqa: F811
    page, words = tab.page, words_in("es")
    with serving(tmp_path, "--lang", "es") as address:
        page.goto(address)
        shown = [wait_for(page, Choice())]
        page.get_by_role("slider").nth(2).press("End")
        shown.append(wait_for(page, Choice(strength=0.2)))
        page.get_by_role("combobox").nth(1).select_option(label=words["pulse"])
        shown.append(wait_for(page, Choice(strength=0.2, earthquake="pulse")))
        assert len(set(shown)) == 3

        film = page.frame_locator("iframe")
        film.get_by_role("slider").fill("200")
        film.get_by_text("4.0 s").wait_for()
        film.get_by_role("button", name=words["play"]).wait_for()
        page.close()


@pytest.mark.slow
def test_a_lesson_opens_and_runs_from_its_copy(tab, tmp_path):  # noqa: F811
    with serving(tmp_path, "--lesson", "4") as address:
        assert "access_token" in address
        tab.page.goto(address)
        tab.page.locator("th", has_text="upper").wait_for()
        tab.page.close()
    assert (tmp_path / "isoframe-lessons" / "4_bounds_and_torsion.py").is_file()
