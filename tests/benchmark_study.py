"""The speed of studies: `python tests/benchmark_study.py [matrix] [scaling] [--toy]`."""

import os
import shutil
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

import isoframe
from benchmark import KEPT_TANGENT, STRETCH, opensees_stretch
from buildings import LIMA, shaking, write_model, write_suite
from isoframe.analysis.history.cases import history_case_of
from isoframe.analysis.history.engine import ground_motion
from isoframe.analysis.history.record_target import target_of
from isoframe.analysis.preparation import prepare_model
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import read_suite

TOY = "--toy" in sys.argv
WORKERS, DT = 2, 0.01
STEPS, PAIRS, FEW_CASES = (2_000, 1, 1) if TOY else (13_796, 7, 5)
STOREYS = [3] if TOY else list(range(3, 25, 3))
TIMED_ON_OPENSEES = [3] if TOY else [3, 12, 24]
OPENSEES = ("SuperLU", "RCM", KEPT_TANGENT, ("NormDispIncr", 1e-4))


def measured(**keys):
    """The study, its seconds, and the most memory that any one worker held, in MB."""
    finished, peak = threading.Event(), 0

    def watch():
        nonlocal peak
        while not finished.wait(0.25):
            with suppress(psutil.Error):
                peak = max([peak, *(each.memory_info().rss for each in psutil.Process().children())])

    shutil.rmtree(Path(os.environ["ISOFRAME_CACHE"]) / "cases", ignore_errors=True)
    threading.Thread(target=watch, daemon=True).start()
    start = time.perf_counter()
    result = isoframe.study(progress=False, **keys)
    seconds = time.perf_counter() - start
    finished.set()
    assert set(result.cases["status"]) == {"ok"}, result.notes
    assert result.provenance["from_cache"] == 0
    return result, seconds, peak / 1e6


def compile_kernels(folder):
    """As any earlier run on the machine would have. What this caches is of no use to the timed runs."""
    suite = write_suite(folder, {"warm": shaking(duration=10)}, scaling="matched")
    isoframe.run(write_model(folder), records=suite, only="history")


def matrix(folder):
    """The thesis with records of its own length, from an empty cache to the written report."""
    pairs = [
        {"name": f"simulated {n}", "simulated": {"seed": n, "duration": STEPS * DT}} for n in range(PAIRS)
    ]
    suite = write_model(folder, {"format": 1, "scaling": "matched", "pairs": pairs}, "long.yaml")
    models = {storeys: LIMA / f"ed{storeys}.yaml" for storeys in STOREYS}
    analysis = {"bounds": ["lower", "upper"], "time_step": DT, "free_vibration": 0}
    keys = {"model": list(models.values()), "records": suite, "set": {"analysis": analysis}}
    result, seconds, memory = measured(**keys, jobs=WORKERS, out=folder / "results")
    count = len(result.histories)
    print(
        f"{count} histories of {STEPS:,} steps: {seconds:.1f} s on {WORKERS} cores, {memory:.0f} MB a worker"
    )

    step_times = []
    for storeys in TIMED_ON_OPENSEES:
        prepared = prepare_model(isoframe.load(models[storeys], analysis=analysis))
        ground = ground_motion(prepare(read_suite(suite), target_of(prepared)).pairs[0], 0.0)
        strong = ground[len(ground) // 4 :][: STRETCH + 1]
        step_times.append(
            opensees_stretch(history_case_of(prepared, "upper", (0.05, 0.0)), strong, *OPENSEES)[0]
        )
        print(f"  OpenSees, ED{storeys}: {1e3 * step_times[-1]:.1f} ms a step, with no output", flush=True)
    projected = np.interp(STOREYS, TIMED_ON_OPENSEES, step_times).mean() * count * STEPS / WORKERS
    print(
        f"OpenSees, projected on {WORKERS} cores: {projected / 3600:.2f} h, {projected / seconds:,.0f} times"
    )


def scaling(folder):
    """ED3 with bearings of different strengths: every procedure, and 16 histories of 20 s in each case."""
    suite = write_suite(folder, {"shaking": shaking(duration=20)})
    keys = {"model": LIMA / "ed3.yaml", "records": suite, "set": {"analysis.bounds": ["lower", "upper"]}}
    isoframe.run(keys["model"], only="modal")  # the condensation, which all three timings then share

    def sweep(cases, jobs):
        _, seconds, memory = measured(
            **keys, vary={"isolation.devices.LRB.qd": np.linspace(50, 90, cases)}, jobs=jobs
        )
        print(f"  {cases} cases, {jobs} workers: {seconds:.1f} s, {memory:.0f} MB a worker", flush=True)
        return seconds, memory

    few, many, alone = sweep(FEW_CASES, WORKERS), sweep(10 * FEW_CASES, WORKERS), sweep(10 * FEW_CASES, 1)
    print(f"Two workers against one: {alone[0] / many[0]:.2f} times as fast")
    print(
        f"Ten times the cases: {many[0] / few[0]:.1f} times the time, {many[1] / few[1]:.2f} times the memory"
    )


if __name__ == "__main__":
    benchmarks = {"matrix": matrix, "scaling": scaling}
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        os.environ["ISOFRAME_CACHE"] = str(Path(scratch) / "cache")
        compile_kernels(Path(scratch))
        for name in [word for word in sys.argv[1:] if word != "--toy"] or benchmarks:
            benchmarks[name](Path(scratch))
