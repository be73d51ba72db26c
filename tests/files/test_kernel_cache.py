"""Compiled code is kept between runs, and a damaged entry is compiled again."""

import pytest

from isoframe.numerics import jit as kernel_cache
from isoframe.numerics.jit import compiled


def doubled(value):
    return 2 * value


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_entry_is_compiled_again_and_mended(damaged, tmp_path, monkeypatch):
    def hits_of_a_new_run():
        kernel = compiled(doubled)
        assert kernel(2.5) == 5.0
        return sum(kernel.stats.cache_hits.values())

    monkeypatch.setattr(kernel_cache, "_folder", lambda _: str(tmp_path))
    assert [hits_of_a_new_run(), hits_of_a_new_run()] == [0, 1]
    (entry,) = tmp_path.rglob(damaged)
    entry.write_bytes(entry.read_bytes()[:40])
    assert [hits_of_a_new_run(), hits_of_a_new_run()] == [0, 1]
