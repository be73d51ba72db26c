"""The exported script carries the pendulum's law and the cracking of piers."""

import subprocess
import sys

import numpy as np
import pytest

import isoframe
from buildings import model_of, shaking, small, write_suite
from isoframe.pipeline.script import export_script

PENDULUM = {"kind": "pendulum", "radius": 1, "mu": 0.05, "kv": 3e6, "bounds": "none", "p_delta_end": "top"}


@pytest.mark.slow
@pytest.mark.parametrize("bound", ["nominal", "fixed"])
def test_the_script_of_a_cracked_core_on_pendulums_gives_the_fast_engines_numbers(tmp_path, bound):
    walls = {"A1-B1": "W", "A1-A2": "W", "A2-B2": "W"}
    content = small(
        sections=small()["sections"] | {"W": {"shape": "wall", "thickness": 0.2, "material": "concrete"}},
        storeys=[small()["storeys"][0] | {"repeat": 4, "walls": walls}],
        isolation={"devices": {"P": PENDULUM}, "layout": "P"},
        modelling={"cracking": {"walls": 0.35}},
        analysis={"eccentricity": 0, "orientations": [0], "free_vibration": 0, "bounds": [bound]},
    )
    model = model_of(content, analysis={"time_step": 0.002})
    suite = write_suite(tmp_path, {"one": shaking(duration=4)})
    (tmp_path / "script.py").write_text(export_script(model, bound), encoding="utf-8")
    ran = subprocess.run(
        [sys.executable, "script.py", "0x.txt", "0y.txt"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    periods, weight, roof = (np.array(line.split(":")[1].split(), float) for line in ran.stdout.splitlines())
    summary = isoframe.run(model, only="modal,history", records=suite, jobs=1).summary
    assert periods == pytest.approx(summary["modal"][bound]["periods_s"], abs=1e-5)
    assert bound == "fixed" or weight == pytest.approx([summary["weight_kN"]], abs=0.1)
    peaks = [summary["history"][bound][f"roof_displacement_{axis}_m"] for axis in "xy"]
    assert roof == pytest.approx(peaks, rel=0.01)
