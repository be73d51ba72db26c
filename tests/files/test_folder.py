import os

import pytest

from isoframe import InputError
from isoframe.files.folder import replacing


def write(folder, **files):
    with replacing(folder) as staging:
        for name, text in files.items():
            if isinstance(text, Exception):
                raise text
            (staging / name).write_text(text)


def content(folder):
    return {path.name: path.read_text() for path in folder.rglob("[!.]*") if path.is_file()}


def test_results_are_replaced_and_a_users_files_are_kept(tmp_path):
    out = tmp_path / "out"
    write(out, summary="1", stale="1")
    (out / "mine").mkdir()
    (out / "mine" / "notes").write_text("keep")
    write(out, summary="2")
    assert content(out) == {"summary": "2", "notes": "keep"}
    assert list(tmp_path.iterdir()) == [out]


def test_a_full_disk_leaves_the_earlier_results(tmp_path):
    write(tmp_path / "out", summary="1")
    with pytest.raises(InputError, match="No space left"):
        write(tmp_path / "out", summary="2", table=OSError(28, "No space left on device"))
    assert content(tmp_path) == {"summary": "1"}


def test_a_users_file_is_never_overwritten(tmp_path):
    write(tmp_path / "out", summary="1")
    (tmp_path / "out" / "table").write_text("mine")
    with pytest.raises(InputError, match="was not written by isoframe"):
        write(tmp_path / "out", table="2")
    assert content(tmp_path) == {"summary": "1", "table": "mine"}


def test_a_folder_of_other_things_is_refused(tmp_path):
    (tmp_path / "thesis.docx").write_text("mine")
    with pytest.raises(InputError, match="not isoframe results"):
        write(tmp_path, summary="1")


def test_what_a_killed_run_left_is_removed_but_not_what_another_is_writing(tmp_path):
    abandoned, busy, mine = (tmp_path / f".out.{name}.new" for name in ("0123abcd", "4567abcd", "mine"))
    for folder in (abandoned, busy, mine):
        folder.mkdir()
    for folder in (abandoned, mine):
        os.utime(folder, (0, 0))
    write(tmp_path / "out", summary="1")
    assert set(tmp_path.iterdir()) == {busy, mine, tmp_path / "out"}
