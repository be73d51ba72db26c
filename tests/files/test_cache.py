import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from isoframe.files import cache
from isoframe.files.cache import cached


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ISOFRAME_CACHE", str(tmp_path))
    return tmp_path / "arrays"


def stored(value, *ingredients):
    return cached(lambda: np.full(100, float(value)), *ingredients)[50]


def test_only_the_same_ingredients_hit():
    assert stored(1, "a", np.ones(2)) == stored(2, "a", np.ones(2)) == 1
    assert stored(3, "a", np.ones(3)) == 3
    assert stored(4, "a", 1.0, 1.0) == 4


def test_another_version_misses(monkeypatch):
    stored(1, "a")
    monkeypatch.setattr(cache, "PROGRAM", "another")
    assert stored(2, "a") == 2


def test_the_program_is_its_source_and_its_versions(tmp_path, monkeypatch):
    (tmp_path / "law.py").write_text("k = 1")
    digests = [cache.program_digest(tmp_path), cache.program_digest(tmp_path)]
    (tmp_path / "law.py").write_text("k = 2")
    digests.append(cache.program_digest(tmp_path))
    monkeypatch.setattr(cache, "version", lambda _: "99")
    digests.append(cache.program_digest(tmp_path))
    assert digests[0] == digests[1]
    assert len(set(digests)) == 3


def test_those_who_ask_at_once_compute_once():
    calls = []

    def slow():
        calls.append(time.sleep(0.05))
        return np.ones(3)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda _: cached(slow, "a"), range(3)))
    assert len(calls) == 1


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:300], lambda b: b[:600] + b"\x55" + b[601:]])
def test_a_damaged_entry_misses_and_is_replaced(folder, damage):
    stored(1, "a")
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert (stored(2, "a"), stored(3, "a")) == (2, 2)


def test_a_folder_that_cannot_be_written(folder):
    folder.write_text("a file is in the way")
    assert (stored(1, "a"), stored(2, "a")) == (1, 2)


def test_the_size_is_bounded(folder, monkeypatch):
    monkeypatch.setattr(cache, "SIZE_LIMIT", 2500)
    for value in range(6):
        stored(value, float(value))
    assert len(list(folder.iterdir())) == 2
