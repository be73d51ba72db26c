"""Damper sizing. The Cusco case is a mass of 1000 t at 2.89 s and 0.25 m, to be given 10 % with α = 0.5."""

import math

import numpy as np
import pytest
from scipy.integrate import trapezoid

import isoframe
from buildings import FLAT_SITE, model_of, small, write_model
from isoframe.elements.links.viscous import energy_factor
from isoframe.errors import InputError
from isoframe.sizing.dampers import damper_constant, damping_to_reduce, size_dampers
from isoframe.units import G

OMEGA = 2 * math.pi / 2.89
DAMPER = {"kind": "viscous_damper", "c": 100, "alpha": 0.5, "stiffness": 1e9, "bounds": "none"}
BAYS = {bay: {"damper": "D"} for bay in ("A1-B1", "A2-B2", "A1-A2", "C1-C2")}


def braced(**damper):
    storey = {"height": 3.5, "columns": "C", "beams": "V", "floor": "office", "dampers": BAYS}
    return small(site=FLAT_SITE, isolation=None, base=None, storeys=[storey], dampers={"D": DAMPER | damper})


def sized(content, damping=None, drift=None):
    return size_dampers(model_of(content), damping=damping, drift=drift, jobs=1, report=lambda *_: None)


@pytest.mark.parametrize(("alpha", "printed"), [(0.25, 3.7), (0.5, 3.5), (0.75, 3.3), (1, 3.1), (1.25, 3.0)])
def test_lambda_is_that_of_the_cusco_thesis_table_10(alpha, printed):
    assert round(energy_factor(alpha), 1) == printed


@pytest.mark.parametrize(
    ("reduction", "inherent", "damping"),
    [(1.5, 0.05, 0.191), (1.5, 0.20, 0.482), (1.802, 0.05, 0.30), (1.0, 0.05, 0.05)],
)
def test_the_damping_for_a_reduction_is_that_of_the_cusco_thesis_equation_62(reduction, inherent, damping):
    assert damping_to_reduce(reduction, inherent) == pytest.approx(damping, abs=5e-4)


def test_the_cusco_case_by_equation_65_and_by_integrating_its_loop():
    c = damper_constant(0.10, 0.5, omega=OMEGA, mass=1000, amplitude=0.25, strokes=[1])
    assert c == pytest.approx(288.1, abs=0.05)
    times = np.linspace(0, 2.89, 20_001)
    energy = trapezoid(c * np.abs(0.25 * OMEGA * np.cos(OMEGA * times)) ** 1.5, times)
    assert energy == pytest.approx(185.6, abs=0.06)
    assert energy / (2 * math.pi * 1000 * OMEGA**2 * 0.25**2) == pytest.approx(0.100, abs=1e-4)


def test_the_cusco_case_through_the_command(cli, tmp_path):
    """Two dampers in each direction share the C of 288.1. BM is 1.2 at 10 %."""
    acceleration = 0.25 * OMEGA**2 * 1.2 / G
    rubber = {
        "kind": "low_damping_rubber",
        "k_eff": 1000 * OMEGA**2 / 6,
        "damping": 0,
        "kv": 1e6,
        "bounds": "none",
    }
    content = small(
        site={"code": "none", "spectrum": [[0, acceleration], [20, acceleration]]},
        floors={"office": {"mass": 500}},
        storeys=[{"height": 3.5, "columns": "C", "beams": "V", "floor": "office"}],
        isolation={"devices": {"R": rubber, "D": DAMPER}, "layout": "R", "dampers": dict.fromkeys(BAYS, "D")},
    )
    assert (
        cli("design", write_model(tmp_path, content), "--device", "viscous_damper", "--damping", 0.1)[0] == 0
    )
    choice = isoframe.load(tmp_path / "model_designed.yaml")
    assert 2 * choice.file.isolation.devices["D"].c == pytest.approx(288.1, rel=0.005)


def test_linear_dampers_in_one_storey_follow_the_textbook():
    """ζ = Σc·cos²θ/(2·m·ω), in the direction that needs more. The joints' own flexibility adds a little."""
    sizing = sized(braced(alpha=1), damping=0.20)
    summary = sizing.output.summary
    modes = sizing.output.tables["modes"].query("bound == 'fixed'")
    needed = [
        0.15
        * 2
        * summary["weight_kN"]
        / G
        * (2 * math.pi / modes["period_s"][modes[axis].idxmax()])
        / (2 * bay**2 / (bay**2 + 3.5**2))
        for axis, bay in (("mass_x", 6), ("mass_y", 7))
    ]
    assert sizing.model.file.dampers["D"].c == pytest.approx(max(needed), rel=0.03)


def test_a_drift_is_met_without_waste():
    undamped = isoframe.run(model_of(braced(c=1e-3)), jobs=1).summary["spectrum"]["fixed"]["max_drift"]
    model = sized(braced(), drift=undamped / 1.4).model
    assert (
        0.98 <= isoframe.run(model, jobs=1).summary["spectrum"]["fixed"]["max_drift"] / (undamped / 1.4) <= 1
    )


@pytest.mark.parametrize(
    ("damper", "targets", "message"),
    [
        ({}, {}, "one target"),
        ({}, {"damping": 0.04}, "has 0.050 without its dampers"),
        ({}, {"drift": 0.04}, "without the dampers"),
        ({"stiffness": 2000}, {"damping": 0.3}, "stiffer braces"),
    ],
)
def test_targets_that_dampers_cannot_serve(damper, targets, message):
    with pytest.raises(InputError, match=message):
        sized(braced(**damper), **targets)
