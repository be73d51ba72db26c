"""Real processes that hang, die or are interrupted, and a real Dask cluster on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from unittest.mock import Mock

import pandas as pd
import psutil
import pytest

import isoframe
from buildings import shaking, write_model, write_suite
from isoframe.studies import pools, worker
from isoframe.studies.evaluation import evaluate
from isoframe.studies.job_maker import JobMaker
from isoframe.studies.plan import read_plan

posix = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@pytest.fixture(autouse=True)
def finished(tmp_path, monkeypatch):
    """Counts the cases in a cache of this test's own."""
    monkeypatch.setenv("ISOFRAME_CACHE", str(tmp_path / "cache"))
    return lambda: len(list((tmp_path / "cache" / "cases").glob("*.zip")))


def strengths(count):
    return {"isolation.devices.LRB.qd": list(range(40, 40 + count))}


def wait_for(condition):
    deadline = time.monotonic() + 150
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.parametrize(
    ("action", "status", "reason"),
    [
        ("kill", "crashed", "ended with status -9"),
        pytest.param("suspend", "timeout", "no progress for 1 s", marks=pytest.mark.slow),
    ],
)
def test_a_worker_that_dies_or_hangs_costs_one_case(tmp_path, monkeypatch, action, status, reason):
    exchange, affected = pools.WorkerProcess._exchange, []

    def disturb_once(child, payload):
        monkeypatch.setattr(pools, "MAXIMUM_SILENCE", 1800 if affected else 1)
        if not affected:
            affected.append(psutil.Process(child.process.pid))
            getattr(affected[0], action)()
        return exchange(child, payload)

    monkeypatch.setattr(pools.WorkerProcess, "_exchange", disturb_once)
    result = isoframe.study(model=write_model(tmp_path), vary=strengths(3), only="modal", jobs=1)
    assert result.cases["status"].tolist() == [status, "ok", "ok"]
    assert reason in result.cases["reason"][0]
    assert gone(affected[0])


@pytest.mark.slow
def test_a_case_that_outlasts_its_timeout_is_a_row_and_is_not_cached(tmp_path, cli, finished):
    write_model(tmp_path)
    write_suite(tmp_path, {"long": shaking(duration=100)})
    content = {
        "format": 1,
        "model": "model.yaml",
        "records": "suite.yaml",
        "engine": "opensees",
        "timeout": 2,
    }
    before = set(psutil.Process().children(recursive=True))
    status, output, errors = cli("study", write_model(tmp_path, content, "slow.yaml"), "--jobs", 1)
    assert (status, finished()) == (3, 0)
    assert "not finished within the timeout of 2 s" in output
    assert "no case gave a result" in errors
    assert set(psutil.Process().children(recursive=True)) <= before


def test_a_worker_of_another_version_refuses(tmp_path):
    job = JobMaker(read_plan(None, {"model": write_model(tmp_path)})).job_for({}).job
    with pytest.raises(isoframe.AnalysisError, match="another version"):
        evaluate(replace(job, program="older"), lambda: None)


@posix
@pytest.mark.slow
@pytest.mark.parametrize("action", ["SIGINT", "SIGKILL"])
def test_a_stopped_study_leaves_no_process_and_goes_on_where_it_was(tmp_path, finished, action):
    write_model(tmp_path)
    content = {"format": 1, "model": "model.yaml", "vary": strengths(20), "only": "spectrum"}
    path, out = write_model(tmp_path, content, "study.yaml"), tmp_path / "out"
    command = [sys.executable, "-m", "isoframe", "study", path, "--out", out, "--jobs", "1"]

    def listening():  # a shell's background jobs inherit an ignored SIGINT
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=listening) as process:
        wait_for(lambda: finished() >= 2)
        workers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(getattr(signal, action))
        errors = process.communicate()[1]
    assert workers
    wait_for(lambda: all(map(gone, workers)))
    if action == "SIGINT":
        assert (process.returncode, "Traceback" in errors, "Stopped" in errors) == (130, False, True)
    assert not out.exists()
    kept, result = finished(), isoframe.study(path, jobs=1)
    assert 2 <= kept == result.provenance["from_cache"] < 20
    assert set(result.cases["status"]) == {"ok"}


@pytest.mark.slow
def test_two_studies_share_a_cache_and_a_damaged_case_is_run_again(tmp_path, finished):
    write_model(tmp_path)
    content = {"format": 1, "model": "model.yaml", "vary": strengths(4), "only": "spectrum"}
    path = write_model(tmp_path, content, "study.yaml")
    command = [sys.executable, "-m", "isoframe", "study", path, "--jobs", "1", "--out"]
    both = [subprocess.Popen([*command, tmp_path / name]) for name in ("first", "second")]
    assert [each.wait() for each in both] == [0, 0]
    assert finished() == 4
    cut, flipped, *_ = (tmp_path / "cache" / "cases").glob("*.zip")
    cut.write_bytes(cut.read_bytes()[:500])
    flipped.write_bytes(flipped.read_bytes()[:500] + b"flipped" + flipped.read_bytes()[507:])
    assert isoframe.study(path, jobs=1, out=tmp_path / "third").provenance["from_cache"] == 2
    assert len({(tmp_path / name / "cases.csv").read_bytes() for name in ("first", "second", "third")}) == 1


@pytest.mark.slow
def test_a_cluster_with_none_of_our_files_outlives_a_worker(tmp_path, monkeypatch, finished):
    pytest.importorskip("distributed")
    home = tmp_path / "client"
    home.mkdir()
    monkeypatch.chdir(home)  # the paths are relative, and the workers run elsewhere
    write_model(home)
    write_suite(home, {"a": shaking(duration=4)})
    keys = {"model": "model.yaml", "records": "suite.yaml", "vary": strengths(12)}
    with ExitStack() as cluster:

        def start(name, *arguments):
            (folder := tmp_path / name).mkdir()
            command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
            settings = {"ISOFRAME_CACHE": str(folder), "DASK_TEMPORARY_DIRECTORY": str(folder)}
            process = subprocess.Popen(
                command, cwd=folder, env=os.environ | settings, stderr=subprocess.DEVNULL
            )
            cluster.enter_context(process)
            cluster.callback(process.kill)
            return psutil.Process(process.pid)

        def address():
            with suppress(OSError, ValueError):
                return json.loads((tmp_path / "scheduler.json").read_bytes())["address"]

        where = ("--scheduler-file", tmp_path / "scheduler.json")
        start("scheduler", "scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0", *where)
        options = (
            "worker",
            wait_for(address),
            "--nthreads",
            "1",
            "--no-nanny",
            "--dashboard-address",
            "127.0.0.1:0",
        )
        doomed, _, at_death = start("first", *options), start("second", *options), []

        def kill_midway():
            wait_for(lambda: finished() >= 1 and doomed.children())
            at_death.extend([finished(), doomed.children()])
            doomed.kill()

        threading.Thread(target=kill_midway, daemon=True).start()
        remote = isoframe.study(scheduler=address(), **keys)
    assert 1 <= at_death[0] < 12
    wait_for(lambda: all(map(gone, at_death[1])))
    assert set(remote.cases["status"]) == {"ok"}
    assert not (tmp_path / "cache" / "arrays").exists()
    monkeypatch.setenv("ISOFRAME_CACHE", str(tmp_path / "fresh"))
    pd.testing.assert_frame_equal(remote.cases, isoframe.study(jobs=1, **keys).cases, check_exact=True)


@pytest.mark.slow
def test_a_scheduler_that_is_absent_or_lost_ends_the_study(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECTION_TIMEOUT", 2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(isoframe.InputError, match="cannot reach a Dask scheduler"):
            isoframe.study(model=write_model(tmp_path), scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(**options) as cluster:
        closer = threading.Thread(
            target=lambda: wait_for(lambda: cluster.scheduler.tasks) and cluster.close()
        )
        closer.start()
        with pytest.raises(isoframe.AnalysisError, match="again to go on"):
            isoframe.study(model=write_model(tmp_path), scheduler=cluster.scheduler_address)
        closer.join()


@pytest.mark.parametrize("taskkill", [FileNotFoundError(), subprocess.TimeoutExpired("taskkill", 1), None])
def test_a_worker_ends_on_windows_though_taskkill_fails(monkeypatch, taskkill):
    """It may be missing, hang, or only return an error. A worker that lived on would be waited for."""
    child = pools.WorkerProcess()
    monkeypatch.setattr(worker, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(subprocess, "run", Mock(side_effect=taskkill))
    monkeypatch.setattr(child.process, "wait", partial(child.process.wait, 60))
    child.close()
    assert child.process.returncode is not None


@pytest.mark.slow
def test_a_scheduler_that_is_killed_gives_one_message(tmp_path):
    pytest.importorskip("distributed")
    write_model(tmp_path)
    path = write_model(tmp_path, {"format": 1, "model": "model.yaml", "only": "modal"}, "study.yaml")
    code = """
import os, time, distributed
cluster = distributed.LocalCluster(
    n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", protocol="tcp"
)
print(cluster.scheduler_address, flush=True)
while not cluster.scheduler.tasks:
    time.sleep(0.05)
os._exit(0)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as scheduler:
        try:
            options = ["--scheduler", scheduler.stdout.readline().strip()]
            command = [sys.executable, "-m", "isoframe", "study", path, *options]
            ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
        finally:
            scheduler.kill()
    assert (ran.returncode, "again to go on" in ran.stderr) == (3, True), ran.stderr
    assert "Traceback" not in ran.stderr, ran.stderr
