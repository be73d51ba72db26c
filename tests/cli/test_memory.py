"""Without memory there is a message and status 3, never a traceback or the status of a failed check."""

import subprocess
import sys

import pytest

import isoframe
from buildings import write_model


@pytest.mark.parametrize(
    "error",
    [
        MemoryError("Unable to allocate 8 GiB"),
        RuntimeError("can't start new thread"),
        ImportError("_core.so: failed to map segment from shared object"),
        OSError(1455, "The paging file is too small for this operation to complete"),
    ],
)
def test_each_way_that_the_libraries_say_it(cli, tmp_path, monkeypatch, error):
    def exhausted(*_):
        raise error

    monkeypatch.setattr("isoframe.pipeline.run.prepare_model", exhausted)
    status, _, errors = cli("run", write_model(tmp_path))
    assert (status, "Error: out of memory" in errors) == (3, True)
    with pytest.raises(isoframe.AnalysisError, match="out of memory"):
        isoframe.run(write_model(tmp_path))


def test_a_fault_of_the_program_is_not_blamed_on_memory(tmp_path, monkeypatch):
    monkeypatch.setattr("isoframe.pipeline.run.prepare_model", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        isoframe.run(write_model(tmp_path))


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
@pytest.mark.parametrize("mebibytes", [150, 450])
def test_a_real_limit(tmp_path, mebibytes):
    """At 150 MiB OpenBLAS would end the process, and at 450 it would wait for ever."""
    limited = ["sh", "-c", f'ulimit -v {1024 * mebibytes}; exec "$@"', "sh", sys.executable, "-m", "isoframe"]
    ran = subprocess.run(
        [*limited, "run", write_model(tmp_path)], cwd=tmp_path, capture_output=True, text=True, timeout=600
    )
    assert (ran.returncode, "out of memory" in ran.stderr, "Traceback" in ran.stderr) == (3, True, False)
