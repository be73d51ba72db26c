"""Problems 1 and 2 of docs/validation.md: one storey on linear, lead-rubber and friction systems."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from buildings import shaking, write_suite
from shared_data import needs_shared
from validation.integrations import G, fine, storey_on_bearings
from validation.published import THIRD_PARTY, documented, table_of
from validation.shear_buildings import base_and_roof, dashpot, is_excited, motions_of, shear_building

TORSION, LEAD_RUBBER = (THIRD_PARTY / name / "records.yaml" for name in ("1_torsion", "2_lead_rubber"))


@dataclass(frozen=True)
class Storey:
    """A square floor and a base of equal mass, with 5 % damping on a fixed base."""

    isolated_period: float
    """From the stiffness after yield."""
    viscous_damping: float = 0.0
    yield_force: float = 0.0
    """Over the weight."""
    yield_displacement: float = 0.025
    east_fraction: float = 0.5
    fixed_period: float = 0.25
    mass: float = 1000.0
    side: float = 10.0
    height: float = 1.0

    @property
    def masses(self):
        return self.mass * np.array([1, 1, self.side**2 / 2])

    @property
    def stiffness(self):
        return self.mass * (2 * np.pi / self.fixed_period) ** 2

    @property
    def system(self):
        """k2, Qd and the dashpot of all four bearings."""
        omega = 2 * np.pi / self.isolated_period
        k2 = 2 * self.mass * omega**2
        qd = self.yield_force and self.yield_force * 2 * self.mass * 9.81 - k2 * self.yield_displacement
        return k2, qd, 4 * self.viscous_damping * self.mass * omega

    def model(self, isolated=True, **analysis):
        k2, qd, c = self.system
        devices = {"dashpot": dashpot(c / 2)} if c else {}
        for name, fraction in (("W", (1 - self.east_fraction) / 2), ("E", self.east_fraction / 2)):
            hysteretic = {
                "kind": "lead_rubber",
                "hysteresis": "smooth",
                "k2": fraction * k2,
                "qd": fraction * qd,
            }
            hysteretic["k1"] = fraction * (k2 + qd / self.yield_displacement)
            linear = {"kind": "low_damping_rubber", "k_eff": fraction * k2, "damping": 0, "displacement": 0.3}
            devices[name] = (hysteretic if qd else linear) | {"kv": 1e8, "tension_ratio": 1, "bounds": "none"}
        isolation = {"devices": devices, "layout": {"A1-A2": "W", "B1-B2": "E"}}
        isolation |= {"dampers": {"all": "dashpot"}} if c else {}
        return shear_building(
            plan=(self.side, self.side),
            floors=[{"mass": self.mass, "inertia": float(self.masses[2])}] * (1 + isolated),
            stiffnesses=[self.stiffness],
            height=self.height,
            isolation=isolation if isolated else None,
            east_fraction=self.east_fraction,
            damping={"history": 0.05 * 2 ** (isolated / 2)},  # isolation raises the storey's modes by √2
            **analysis,
        )

    def integrated(self, ground, dt):
        corners = self.side / 2 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
        fractions = np.where(corners[:, 0] > 0, self.east_fraction, 1 - self.east_fraction) / 2
        levers = np.array([[(1, 0, -y), (0, 1, x)] for x, y in corners], float)
        stiffness = self.stiffness * np.einsum("b,bai,baj->ij", fractions, levers, levers)
        roots = np.outer(*[np.sqrt(self.masses)] * 2)
        squares, shapes = np.linalg.eigh(stiffness / roots)
        damping = roots * (shapes * 0.1 * np.sqrt(squares) @ shapes.T)
        k2, qd, c = self.system
        bearings = np.array(
            [(fraction * k2, fraction * qd, self.yield_displacement, c / 4) for fraction in fractions]
        )
        return storey_on_bearings(fine(ground, dt, rest=5), self.masses, stiffness, damping, levers, bearings)


SYSTEMS = {"hdrb": (2.0, 0.10, 0.0, 0.025), "lrb": (2.5, 0.05, 0.05, 0.025), "fps": (2.5, 0.0, 0.05, 0.00025)}
MATSAGAR = {
    f"{name}_{plan}": Storey(*system, east_fraction=fraction)
    for name, system in SYSTEMS.items()
    for plan, fraction in (("symmetric", 0.5), ("eccentric", 0.8))
}
RV119 = Storey(2.5, yield_force=0.15, fixed_period=0.1, mass=4.14, side=5.0, height=2.0)


def peaks(result, record):
    base, top = base_and_roof(result, record)
    return np.array(
        [
            base.displacement_x_m,
            base.displacement_y_m,
            G * top.acceleration_x_g,
            G * top.acceleration_y_g,
        ]
    )


def table_2(name):
    """[record, quantity] in m and m/s²."""
    return table_of("matsagar_jangid", 2).loc[name] * [0.01, 0.01, 1, 1]


@pytest.mark.parametrize("name", ["hdrb_eccentric", "lrb_eccentric", "fps_eccentric", "RV119"])
def test_a_synthetic_motion_against_explicit_integration(tmp_path, name):
    storey, ground = MATSAGAR.get(name, RV119), shaking(peak=6.0)
    found = peaks(is_excited(storey.model(time_step=0.001), write_suite(tmp_path, {"a": ground})), "a")
    expected = storey.integrated(ground, 0.01)
    assert found[:2] == pytest.approx(expected[:2], rel=0.01)
    assert found[2:] == pytest.approx(expected[2:], rel=0.02)


@needs_shared
@pytest.mark.parametrize(
    ("system", "engine", "row"),
    [
        pytest.param("hdrb", "fast", "Linear", marks=pytest.mark.slow),
        ("lrb", "fast", "Lead-rubber"),
        pytest.param("fps", "fast", "Friction", marks=pytest.mark.slow),
        pytest.param(
            "lrb_eccentric", "opensees", "Lead-rubber, eccentric, `opensees`", marks=pytest.mark.slow
        ),
    ],
)
def test_matsagar_and_jangid_table_2(system, engine, row):
    ratios = []
    for name in (name for name in MATSAGAR if name.startswith(system)):
        result = is_excited(MATSAGAR[name].model(), TORSION, engine)
        ratios += [peaks(result, record) / values for record, values in table_2(name).iterrows()]
    displacements, accelerations = np.hsplit(np.array(ratios), 2)
    ranges = [displacements.min(), displacements.max(), accelerations.min(), accelerations.max()]
    assert ranges == pytest.approx(documented("1.", row), abs=0.002)
    assert ranges == pytest.approx([1] * 4, abs=0.05 if system == "fps" else 0.015)


@needs_shared
def test_matsagar_and_jangid_on_a_fixed_base():
    result = is_excited(MATSAGAR["lrb_symmetric"].model(isolated=False), TORSION)
    for record, values in table_2("fixed_symmetric").iterrows():
        assert peaks(result, record)[2:] == pytest.approx(values.to_numpy()[2:], rel=0.002)


@needs_shared
@pytest.mark.slow
def test_the_miss_on_friction_is_shared_by_explicit_integration():
    storey = MATSAGAR["fps_symmetric"]
    result = is_excited(storey.model(), TORSION)
    for record, motion in motions_of(TORSION).items():
        assert peaks(result, record)[:2] == pytest.approx(storey.integrated(*motion)[:2], rel=0.003)


@needs_shared
@pytest.mark.parametrize("engine", ["fast", pytest.param("opensees", marks=pytest.mark.slow)])
def test_the_stored_history_of_rv119(engine):
    result, stored = (
        is_excited(RV119.model(), LEAD_RUBBER, engine),
        pd.read_csv(LEAD_RUBBER.with_name("stored.csv")),
    )
    base, top = base_and_roof(result, "El Centro Array 5")
    found = {
        "Base displacement (m)": (base.displacement_x_m, stored.base_displacement_m),
        "Deck acceleration (m/s²)": (G * top.acceleration_x_g, stored.deck_acceleration_m_s2),
        "Isolation force (kN)": (base.shear_x_kN, stored.isolation_force_kN),
    }
    for row, (peak, history) in found.items():
        assert [history.abs().max(), peak] == pytest.approx(documented("2.", row), rel=0.002)
        assert peak == pytest.approx(history.abs().max(), rel=0.015)
    loop = result.loops[result.loops.time_s <= stored.time_s.max()]
    error = loop.displacement_x_m - np.interp(loop.time_s, stored.time_s, stored.base_displacement_m)
    assert error.abs().max() < 0.045 * base.displacement_x_m
