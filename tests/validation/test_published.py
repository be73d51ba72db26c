"""Published problems."""

import numpy as np
import pytest
from scipy.signal import lsim

import isoframe
from buildings import FLAT_SITE, model_of, shaking, small, write_suite
from shared_data import SHARED, needs_shared

FOOT, INCH = 0.3048, 0.0254
CSI_FRAME = small(
    units={"force": "kip", "length": "ft"},
    site=FLAT_SITE,
    grid={"x": [35, 35], "y": [25, 25]},
    materials={
        "column": {"kind": "elastic", "e": 350000, "nu": 0.3, "unit_weight": 0},
        "beam": {"kind": "elastic", "e": 500000, "nu": 0.3, "unit_weight": 0},
    },
    sections={
        "C": {
            "shape": "general",
            "area": 4,
            "i_major": 1.25,
            "i_minor": 1.25,
            "j": 1e-6,
            "material": "column",
        },
        "V": {"shape": "general", "area": 5, "i_major": 2.61, "i_minor": 1.67, "j": 1e-6, "material": "beam"},
    },
    floors={"given": {"mass": 6.21118, "centre": [38, 27], "inertia": 0}},
    storeys=[{"repeat": 2, "height": 13, "columns": "C", "beams": "V", "floor": "given"}],
    isolation=None,
    analysis={"damping": {"spectrum": 0.04}, "eccentricity": 0},
)


@pytest.mark.parametrize("combination", ["cqc", "srss"])
def test_csi_verification_example_1_024(combination):
    summary = isoframe.run(model_of(CSI_FRAME, analysis={"combination": combination})).summary
    assert summary["modal"]["fixed"]["periods_s"] == pytest.approx(
        [0.2271, 0.2156, 0.0733, 0.0720], rel=0.005
    )
    assert summary["spectrum"]["fixed"]["roof_displacement_x_m"] == pytest.approx(0.0201 * FOOT, rel=0.005)


def el_centro():
    """In m/s², at 0.02 s."""
    record = np.loadtxt(SHARED / "records" / "csv" / "elcentro_chopra.csv", delimiter=",", skiprows=1)[:, 1]
    return 386.4 * INCH * record


def synthetic():
    return shaking(dt=0.02)[:, 0]


def oscillator_peak(folder, record, period, damping, engine, **analysis):
    suite = write_suite(folder, {"record": np.outer(record, [1, 0.5])}, dt=0.02)
    inertia = 100 * (2 * np.pi / period) ** 2 * 3**3 / (4 * 3 * 2e8)  # four cantilevers under 100 t
    column = {"shape": "general", "area": 1, "i_major": inertia, "i_minor": inertia, "j": 1e-5}
    analysis |= {"damping": {"history": damping}, "eccentricity": 0, "orientations": [0], "free_vibration": 0}
    oscillator = small(
        site=FLAT_SITE,
        grid={"x": [5], "y": [5]},
        materials={"steel": {"kind": "elastic", "e": 2e8, "nu": 0.3, "unit_weight": 0}},
        sections={"C": column | {"material": "steel"}},
        floors={"roof": {"mass": 100}},
        storeys=[{"height": 3, "columns": "C", "beams": "none", "floor": "roof"}],
        isolation=None,
        analysis=analysis,
    )
    summary = isoframe.run(model_of(oscillator), only="history", records=suite, engine=engine).summary
    return summary["history"]["fixed"]["roof_displacement_x_m"]


EL_CENTRO = [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0.0, 9.91), (2, 0.05, 5.37)]


@needs_shared
@pytest.mark.parametrize(("period", "damping", "inches"), EL_CENTRO)
def test_chopra_section_6_4_at_the_books_time_step(tmp_path, period, damping, inches):
    peak = oscillator_peak(tmp_path, el_centro(), period, damping, "fast", time_step=0.02)
    assert peak == pytest.approx(inches * INCH, rel=0.005)


@pytest.mark.parametrize("engine", ["fast", "opensees"])
@pytest.mark.parametrize(
    ("motion", "period", "damping"),
    [pytest.param(el_centro, 0.5, 0.02, marks=needs_shared), *((synthetic, *case[:2]) for case in EL_CENTRO)],
)
@pytest.mark.slow
def test_the_default_step_finds_the_peaks_between_the_samples(tmp_path, motion, period, damping, engine):
    record = motion()
    peak = oscillator_peak(tmp_path, record, period, damping, engine)
    omega, times = 2 * np.pi / period, np.arange(10 * len(record) - 9) * 0.002
    _, exact, _ = lsim(
        ([1], [1, 2 * damping * omega, omega**2]), np.interp(times, times[::10], record), times
    )
    assert peak == pytest.approx(np.abs(exact).max(), rel=0.005)
