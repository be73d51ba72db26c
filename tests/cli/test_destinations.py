"""No command destroys another's results, and none loses its own work to a destination that fails."""

import errno
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

import isoframe
from buildings import small, write_model
from shared_data import ROOT

OLD_RUN = ROOT / "tests" / "compatibility" / "format_1" / "result"
FOLDER_COMMANDS = {
    "summary.json": ("run", "model.yaml", "--only", "modal"),
    "cases.csv": ("study", "study.yaml"),
    "sweep.csv": ("sweep", "model.yaml"),
    "headline.csv": ("compare", OLD_RUN),
    "properties.csv": ("bearing", "show", "model.yaml"),
}
FILE_COMMANDS = [("design", "model.yaml"), ("view", "model.yaml"), ("export", "model.yaml"), ("new", "ed3")]
RUN = FOLDER_COMMANDS["summary.json"]


@pytest.fixture(autouse=True)
def _project(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("temporary")))
    write_model(tmp_path, small(analysis={"bounds": ["upper"], "eccentricity": 0}))
    write_model(tmp_path, {"format": 1, "model": "model.yaml", "only": "modal"}, "study.yaml")


@pytest.fixture
def _no_analysis(monkeypatch):
    monkeypatch.setattr("subprocess.Popen", lambda *_, **__: pytest.fail("an analysis was started"))
    monkeypatch.setenv("ISOFRAME_CACHE", tempfile.mkdtemp())


def results_with(name):
    """A folder as the first release wrote it, cut down to one file."""
    Path("out").mkdir()
    Path("out", name).write_text("earlier")
    Path("out", ".isoframe.json").write_text(f'{{"files": ["{name}"]}}')


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def hold_open(monkeypatch, name):
    """As Windows does with a folder in which Excel has a file open."""

    def refusing(move):
        def moved(source, target, **options):
            if name in (Path(source).name, Path(target).name):
                raise PermissionError(errno.EACCES, "Access is denied")
            return move(source, target, **options)

        return moved

    for function in ("rename", "replace"):
        monkeypatch.setattr(os, function, refusing(getattr(os, function)))


def after(monkeypatch, target, function, event):
    def then(*arguments, **options):
        found = function(*arguments, **options)
        event()
        return found

    monkeypatch.setattr(target, then)


def kept_in(message):
    return Path(re.search(r"kept in (.+)$", str(message).strip())[1])


@pytest.mark.usefixtures("_no_analysis")
@pytest.mark.parametrize("held", FOLDER_COMMANDS)
def test_the_folder_of_another_command_is_refused(cli, held):
    results_with(held)
    before = everything()
    for command in (each for written, each in FOLDER_COMMANDS.items() if written != held):
        status, _, errors = cli(*command, "--out", "out")
        assert (status, "out holds the results of" in errors) == (2, True), command
    assert everything() == before


def test_one_bearing_command_keeps_the_tables_of_another(cli):
    results_with("cycles.csv")
    status, _, errors = cli("bearing", "etabs", "model.yaml", "--out", "out")
    assert (status, "holds the results of `bearing test`" in errors) == (2, True)


@pytest.mark.usefixtures("_no_analysis")
def test_python_refuses_the_folder_of_another_command():
    results_with("sweep.csv")
    before = everything()
    for call in (
        lambda: isoframe.run("model.yaml", out="out"),
        lambda: isoframe.study("study.yaml", out="out"),
        lambda: isoframe.open_result(OLD_RUN).save("out"),
    ):
        with pytest.raises(isoframe.InputError, match="holds the results of a sweep"):
            call()
    assert everything() == before


def test_a_view_does_not_replace_the_report_of_a_run(cli):
    shutil.copytree(OLD_RUN, "out")
    assert cli("view", "model.yaml", "--out", "page.html")[0] == 0
    shutil.copy("page.html", "out/report.html")
    status, _, errors = cli("view", "model.yaml", "--out", "out/report.html")
    assert (status, "belongs to the results" in errors) == (2, True)


@pytest.mark.usefixtures("_no_analysis")
@pytest.mark.parametrize("name", ["x" * 300 + ".out", "new/" + "x" * 300 + "/a.out", "model.yaml/a.out"])
def test_a_bad_name_is_refused_first_and_leaves_nothing(cli, name):
    before = everything()
    for command in (*FOLDER_COMMANDS.values(), *FILE_COMMANDS):
        status, _, errors = cli(*command, "--out", name)
        assert (status, "cannot write" in errors) == (2, True), command
    assert everything() == before


@pytest.mark.usefixtures("_no_analysis")
def test_python_refuses_a_name_with_a_null_character():
    with pytest.raises(isoframe.InputError, match="cannot write"):
        isoframe.run("model.yaml", out="a\0")


@pytest.mark.usefixtures("_no_analysis")
def test_a_missing_drive_is_refused(cli, monkeypatch):
    monkeypatch.setattr(os.path, "lexists", lambda _: False)
    status, _, errors = cli(*RUN, "--out", "out")
    assert (status, "does not exist" in errors) == (2, True)


@pytest.mark.usefixtures("_no_analysis")
def test_what_cannot_be_replaced_is_refused_first(cli, monkeypatch):
    results_with("summary.json")
    Path("a.yaml").write_text("# Written by isoframe design.")
    before = everything()
    for command, name in ((RUN, "out"), (("design", "model.yaml"), "a.yaml")):
        hold_open(monkeypatch, name)
        status, _, errors = cli(*command, "--out", name)
        assert (status, "open in another program" in errors) == (2, True)
    assert everything() == before


def test_results_are_kept_when_a_file_is_opened_during_the_analysis(cli, monkeypatch):
    from isoframe.pipeline.run import run_model

    results_with("summary.json")
    after(monkeypatch, "isoframe.pipeline.run.run_model", run_model, lambda: hold_open(monkeypatch, "out"))
    status, _, errors = cli(*RUN, "--out", "out")
    assert (status, Path("out/summary.json").read_text()) == (2, "earlier")
    assert kept_in(errors).parent == Path.cwd()
    assert isoframe.open_result(kept_in(errors)).summary["name"] == "Small"


@pytest.mark.slow
def test_results_go_to_the_temporary_folder_when_the_disk_fills(monkeypatch):
    from isoframe.pipeline.run import run_model

    def full(path, *arguments, write=Path.write_text, **options):
        if path.name == "report.html" and path.is_relative_to(Path.cwd()):
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, *arguments, **options)

    before = everything()
    after(
        monkeypatch,
        "isoframe.api.runs.run_model",
        run_model,
        lambda: monkeypatch.setattr(Path, "write_text", full),
    )
    with pytest.raises(isoframe.InputError, match="No space left") as error:
        isoframe.run("model.yaml", only="modal", out="out")
    assert (kept_in(error.value) / "report.html").is_file()
    assert everything() == before


@pytest.mark.slow
def test_a_design_is_kept_when_its_file_cannot_be_written(cli, monkeypatch):
    from isoframe.sizing.isolators import size_and_verify

    target = "isoframe.sizing.isolators.size_and_verify"
    after(monkeypatch, target, size_and_verify, lambda: hold_open(monkeypatch, "a.yaml"))
    options = ("--period", 2.5, "--damping", 0.15, "--jobs", 1, "--out", "a.yaml")
    status, _, errors = cli("design", "model.yaml", *options)
    assert status == 2
    assert isoframe.load(kept_in(errors) / "a.yaml").file.isolation.devices


@pytest.mark.parametrize(
    "suite",
    [
        "suite.yaml",
        *(pytest.param(each, marks=pytest.mark.slow) for each in ("suite", "./simulated", "simulated")),
    ],
)
def test_the_saved_model_finds_the_suite_of_the_option(cli, suite):
    Path(suite).write_text("a stand-in, which a modal run does not read")
    assert cli(*RUN, "--records", suite)[0] == 0
    found = isoframe.load("results/model/model.yaml").records
    assert found == suite if suite == "simulated" else Path(suite).samefile(found)
