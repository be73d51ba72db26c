"""A run whose answers are known, from its model file to its report, for `isoframe doctor`."""

import math
import tempfile
from pathlib import Path

from isoframe.api.runs import open_result, run
from isoframe.errors import AnalysisError
from isoframe.messages import msg

_MODEL = """
format: 1
units: {force: kN, length: m}
site: {code: none, spectrum: [[0, 0.4], [20, 0.4]]}
grid: {x: [5], y: [5]}
materials: {concrete: {kind: concrete, fc: 280 kgf/cm2}}
sections: {stiff: {shape: rectangle, b: 150 cm, h: 150 cm, material: concrete}}
floors: {deck: {mass: 50 t}}
base: {beams: stiff, floor: deck}
storeys: [{height: 3, columns: stiff, beams: stiff, floor: deck}]
isolation:
  devices: {rubber: {kind: low_damping_rubber, k_eff: 1000, damping: 0, kv: 1e7, bounds: none}}
  layout: rubber
analysis: {bounds: [nominal], eccentricity: 0, orientations: [0], free_vibration: 0}
records: suite.yaml
"""
_SUITE = """
format: 1
scaling: none
pairs: [{name: sine, harmonic: {period: 3, amplitude: 1 m/s2, cycles: 12, ramp_cycles: 5}}]
"""
_TOLERANCE = 0.02


def trial_run() -> None:
    """Analyse a building whose response is known, and raise an error if the result differs.

    A rigid box of 100 t on four springs of 1,000 kN/m is one undamped oscillator.
    """
    with tempfile.TemporaryDirectory(prefix="isoframe-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "model.yaml").write_text(_MODEL, encoding="utf-8")
        (folder / "suite.yaml").write_text(_SUITE, encoding="utf-8")
        run(folder / "model.yaml", only="history", jobs=1, out=folder / "result")
        summary = open_result(folder / "result").summary
    own, forcing = math.sqrt(4000 / 100), 2 * math.pi / 3
    for what, found, exact in (
        (msg("period"), summary["modal"]["nominal"]["periods_s"][0], 2 * math.pi / own),
        (
            msg("displacement"),
            summary["history"]["nominal"]["bearing_displacement_m"],
            1 / (own**2 - forcing**2),
        ),
    ):
        if not math.isclose(found, exact, rel_tol=_TOLERANCE):
            raise AnalysisError(
                msg(
                    "its {quantity} is {found:.4g}, and should be {exact:.4g}",
                    quantity=what,
                    found=found,
                    exact=exact,
                )
            )
