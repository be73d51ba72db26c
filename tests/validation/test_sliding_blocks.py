"""Problems 3 and 5 of docs/validation.md: a rigid mass on pendulums or on flat sliders."""

import numpy as np
import pytest

from buildings import shaking, write_suite
from shared_data import needs_shared
from validation.integrations import G, fine, mass_on_pendulum, mass_on_sphere
from validation.published import THIRD_PARTY, documented, table_of
from validation.shear_buildings import base_and_roof, dashpot, is_excited, motions_of, shear_building

INCH, KIP = 0.0254, 4.4482216
FRICTION, SPHERE = (THIRD_PARTY / name / "records.yaml" for name in ("3_friction", "5_dish"))
SLIDING = {"p_delta_end": "bottom", "bounds": "none"}
RADIUS, MU, YIELD_DISPLACEMENT, MASS = 2.235, 0.06, 0.001, 1000.0
PENDULUM = SLIDING | {"kind": "pendulum", "radius": RADIUS, "mu": MU, "kv": 5e6}
DOUBLE = {"kind": "double_pendulum", "radii": [1.0, RADIUS - 1], "mu": [MU, MU], "kv": 5e6, "bounds": "none"}


def block(mass, bearing, drag=0.0, **analysis):
    """A light lid makes the one storey that a model needs. `drag` is the damping over the mass."""
    isolation = {"devices": {"B": bearing}, "layout": "B"}
    if drag:
        isolation["devices"]["dashpot"], isolation["dampers"] = (
            dashpot(drag * mass / 2, 1750),
            {"all": "dashpot"},
        )
    floors = [{"mass": 0.999 * mass}, {"mass": 0.001 * mass}]
    return shear_building((30, 30), floors, [60 * mass], 2.0, isolation, **analysis)


def reach_and_shear(result, record):
    row = result.histories.set_index("record").loc[record]
    return np.array([row.bearing_displacement_m, max(row.base_shear_x_kN, row.base_shear_y_kN) / (MASS * G)])


def by_the_textbook(ground):
    *_, reach, along_x, along_y = mass_on_pendulum(
        ground, 1 / RADIUS, MU, YIELD_DISPLACEMENT, 0.0, 0.0, False
    )
    return np.array([reach, max(along_x, along_y)])


@pytest.mark.parametrize(
    ("bearing", "engine"),
    [(PENDULUM, "fast"), (DOUBLE, "fast"), pytest.param(PENDULUM, "opensees", marks=pytest.mark.slow)],
)
def test_a_pendulum_against_the_textbook_law_and_a_true_sphere(tmp_path, bearing, engine):
    motions = {"weak": shaking(peak=3.0), "strong": shaking(peak=7.0)}
    result = is_excited(block(MASS, bearing, time_step=0.002), write_suite(tmp_path, motions), engine)
    for name, motion in motions.items():
        ground, found = fine(motion, 0.01, rest=5), reach_and_shear(result, name)
        assert found == pytest.approx(by_the_textbook(ground), rel=0.005)
        sphere = mass_on_sphere(ground, RADIUS, MU, YIELD_DISPLACEMENT)
        figures = [sphere[0] / RADIUS, *found / sphere]
        assert figures == pytest.approx(documented("5.", f"Synthetic, {name}"), abs=0.007)


@needs_shared
@pytest.mark.slow
def test_a_pendulum_against_the_same_under_real_records():
    result = is_excited(block(MASS, PENDULUM), SPHERE)
    for name, motion in motions_of(SPHERE).items():
        ground, found = fine(*motion, rest=5), reach_and_shear(result, name)
        assert found == pytest.approx(by_the_textbook(ground), rel=0.005)
        sphere = mass_on_sphere(ground, RADIUS, MU, YIELD_DISPLACEMENT)
        assert [sphere[0] / RADIUS, *found / sphere] == pytest.approx(documented("5.", name), abs=0.007)


# Schellenberg's bearing: 18 kip, μ = 0.163, 250 kip/in before it slides and 7,500 kip/in vertically.
WEIGHT, KV, CURVATURES = 18 * KIP, 7500 * KIP / INCH, {"pendulum": 1 / (34.68 * INCH), "slider": 0.0}
RECORDS = {"2d": "two components", "3d": "three components"}


def give_of(kind):
    return 0.163 * WEIGHT / (250 * KIP / INCH - WEIGHT * CURVATURES[kind])


def schellenberg(kind):
    shape = (
        {"kind": "pendulum", "radius": 1 / CURVATURES[kind]} if CURVATURES[kind] else {"kind": "flat_slider"}
    )
    bearing = SLIDING | shape | {"mu": 0.163, "yield_displacement": give_of(kind), "kv": KV}
    return block(4 * WEIGHT / G, bearing, 0.05, vertical=True, damping={"history": 0.02}, free_vibration=0)


def integrated(kind, ground, dt, large_angles=False):
    """ux and uy in inches, then Fx and Fy in kips."""
    omega = np.sqrt(KV * G / WEIGHT)
    peaks = mass_on_pendulum(
        fine(ground, dt), CURVATURES[kind], 0.163, give_of(kind), 0.05, omega, large_angles
    )
    return np.r_[peaks[:2] / INCH, 18 * peaks[3:]]


def bearing_peaks(result, record):
    """The same, then the maximum and the minimum axial load."""
    base, row = base_and_roof(result, record)[0], result.histories.set_index("record").loc[record]
    shears = result.loops[result.loops.record == record][["shear_x_kN", "shear_y_kN"]].abs().max()
    displacements = np.array([base.displacement_x_m, base.displacement_y_m])
    return np.r_[displacements / INCH, np.r_[shears, row.p_max_kN, row.p_min_kN] / KIP]


@pytest.mark.parametrize("kind", CURVATURES)
def test_three_synthetic_components_against_explicit_integration(tmp_path, kind):
    ground = np.column_stack([shaking(duration=5.0, peak=8.0), shaking(seed=2, duration=5.0)[:, 0]])
    suite = write_suite(tmp_path, {"a": ground[:, :2]})
    np.savetxt(tmp_path / "z.txt", np.column_stack([0.01 * np.arange(len(ground)), ground[:, 2]]))
    suite.write_text(suite.read_text(encoding="utf-8") + "  z: z.txt\n", encoding="utf-8")
    found = bearing_peaks(is_excited(schellenberg(kind), suite), "a")
    assert found[:4] == pytest.approx(integrated(kind, ground, 0.01), rel=0.015)


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("kind", CURVATURES)
def test_the_stored_peaks_of_schellenbergs_examples(kind):
    """The stored pendulum has large-angle terms: an integration meets it with them, and isoframe without."""
    result, motions = is_excited(schellenberg(kind), FRICTION), motions_of(FRICTION)
    for case, record in RECORDS.items():
        stored, found = table_of("friction").loc[f"{kind}_{case}"].to_numpy(), bearing_peaks(result, record)
        given, row = stored > 0, f"{kind.capitalize()}, {case.upper()}"
        assert found[given] / stored[given] == pytest.approx(documented("3.", row), abs=0.003)
        assert found[4:] == pytest.approx(stored[4:], rel=0.01)
        assert found[:4] == pytest.approx(integrated(kind, *motions[record]), rel=0.015, abs=0.01)
        with_large_angles = integrated(kind, *motions[record], large_angles=True)
        assert with_large_angles[:2] == pytest.approx(stored[:2], rel=0.01)
        assert with_large_angles[2:] == pytest.approx(stored[2:4], rel=0.05)
