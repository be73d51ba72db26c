"""The fast engine against closed forms, statics and an integrator written here."""

from dataclasses import replace

import numpy as np
import pytest

import isoframe
from buildings import BEARING, LIMA, model_of, refined, shaking, small, subject_for, write_suite
from isoframe.analysis.history.cases import HistoryAnalysis
from isoframe.analysis.history.demands import _loop_instants
from isoframe.analysis.history.direct import full_model
from isoframe.analysis.history.fast import engine as fast
from isoframe.analysis.history.fast import kernel
from isoframe.analysis.history.history_set import RecordCase
from isoframe.analysis.history.residual import residual_of
from isoframe.analysis.preparation import prepare_model
from isoframe.model.loads import combination
from isoframe.opensees.process import command, execute, query

CASE = RecordCase("test", 0.0, (0.0, 0.0))
BLOCK = small(
    grid={"x": [8], "y": [8]},
    materials={"concrete": {"kind": "elastic", "e": 1e11, "nu": 0.2, "unit_weight": 0}},
    floors={"office": {"mass": 100}},
    isolation={"devices": {"LRB": BEARING | {"kv": 1e9}}, "layout": "LRB"},
)
TALL = small(storeys=[{"repeat": 7, "height": 4, "columns": "C", "beams": "V", "floor": "office"}])


def history_analysis(content, bound="nominal", **overrides):
    return HistoryAnalysis(subject_for(content, **overrides), bound, CASE.eccentricity, "fast")


@pytest.mark.parametrize(
    ("omega", "zeta", "dt"), [(1.2, 0.0, 0.01 / 64), (30.0, 0.05, 0.01), (900.0, 0.3, 0.01)]
)
def test_the_recurrence_is_exact_for_a_ramp(omega, zeta, dt):
    terms, state = fast.exact_recurrence(np.array([omega]), np.array([zeta]), dt).reshape(2, 4), np.zeros(2)
    for step in range(200):
        state = terms @ [*state, step * dt, (step + 1) * dt]
    t, damped = 200 * dt, omega * np.sqrt(1 - zeta**2)
    oscillation = 2 * zeta / omega * np.cos(damped * t) + (2 * zeta**2 - 1) / damped * np.sin(damped * t)
    assert state[0] == pytest.approx(
        (t - 2 * zeta / omega + np.exp(-zeta * omega * t) * oscillation) / omega**2, rel=1e-8
    )


def test_a_rigid_block_against_explicit_integration():
    ground, mass, k1, k2, qd, dt = shaking(peak=6.0), 300.0, 24000.0, 2400.0, 180.0, 2e-4
    times = np.arange(0, 8, dt)
    fine = np.interp(times, np.arange(801) * 0.01, ground[:, 0] + 1j * ground[:, 1]).tolist()
    u = v = lead = 0j
    reach = shear = 0.0
    for acceleration in fine:
        v -= dt * (acceleration + (k2 * u + lead) / mass)
        u += dt * v
        lead += (k1 - k2) * dt * v
        lead *= qd / max(abs(lead), qd)
        reach, shear = max(reach, abs(u)), max(shear, abs((k2 * u + lead).real))
    # The return to the yield circle is first order on a curving path, so the step is a fine one.
    block = history_analysis(BLOCK, analysis={"time_step": 0.002})
    demands, _ = block.run(CASE, refined(ground, 5), in_full=True)
    assert demands.bearing_displacement == pytest.approx([reach] * 4, rel=2e-3)
    assert demands.shear[0, 0] == pytest.approx(shear, rel=2e-3)
    assert demands.acceleration[:, 0] == pytest.approx([shear / mass] * 3, rel=5e-3)
    for _ in range(round(10 / dt)):
        v -= dt * (k2 * u + lead) / mass
        u += dt * v
        lead += (k1 - k2) * dt * v
        lead *= qd / max(abs(lead), qd)
    assert demands.residual == pytest.approx([abs(u - (k2 * u + lead) / k1)] * 4, abs=2e-3 * reach)


def test_the_bearings_balance_the_overturning_and_p_delta_moments_while_they_lift():
    tall = history_analysis(TALL, "upper")
    history = tall.engine.run(shaking(peak=9.0))
    force, displacement = (
        values.reshape(-1, 6, 5).astype(float) for values in (history.force, history.deformation)
    )
    assert force[:, :, 2].min() < -100
    assert force[:, :, 2].sum(axis=1) == pytest.approx(tall.history_case.structure.weight, rel=1e-3)
    y = np.array([bearing.position[1] for bearing in tall.history_case.structure.mesh.bearings]) - 3.5
    p_delta = (force[:, :, 2] * (displacement[:, :, 1] / 2 + 0.8 * displacement[:, :, 4])).sum(axis=1)
    lateral = (force[:, :, 2] - force[0, :, 2]) @ y - p_delta
    assert tall.demands(history).moment[0, 1] == pytest.approx(np.abs(lateral).max(), rel=1e-3)


def test_uplift_is_found_under_minimum_gravity():
    tall, ground = history_analysis(TALL, "upper"), shaking(peak=4.0)
    added, _ = tall.run(CASE, ground)
    lifted = tall.with_uplift(added, ground)
    assert added.tension.max() > lifted.tension.max() > 0
    assert lifted.uplift.max() == pytest.approx(lifted.tension.max() / 1.2e5, rel=1e-5)


def test_steps_that_do_not_converge_are_subdivided(monkeypatch):
    monkeypatch.setattr(fast, "MAXIMUM_ITERATIONS", 20)
    monkeypatch.setattr(fast, "ITERATIONS_PER_GAIN", 0)
    ground, nearly_plastic = shaking(), {"isolation.devices.LRB.k1": 2e7}
    coarse, _ = history_analysis(BLOCK, analysis={"time_step": 0.01}, **nearly_plastic).run(CASE, ground)
    fine, _ = history_analysis(BLOCK, analysis={"time_step": 0.001}, **nearly_plastic).run(
        CASE, refined(ground, 10)
    )
    assert coarse.bearing_displacement == pytest.approx(fine.bearing_displacement, rel=0.01)
    monkeypatch.setattr(fast, "MAXIMUM_HALVINGS", 0)
    with pytest.raises(isoframe.AnalysisError, match="no convergence"):
        history_analysis(BLOCK, analysis={"time_step": 0.01}, **nearly_plastic).run(CASE, ground)


def test_a_failure_names_the_record_and_the_time_and_leaves_no_result(tmp_path, monkeypatch):
    monkeypatch.setattr(fast, "MAXIMUM_ITERATIONS", 1)
    monkeypatch.setattr(fast, "TOLERANCE", 1e-14)
    suite = write_suite(tmp_path, {"Ica": shaking()})
    with pytest.raises(isoframe.AnalysisError, match=r"record 'Ica' \(lower bound.*no convergence at t = \d"):
        isoframe.run(model_of(), only="history", records=suite, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("yield_displacement", [1e-3, 2e-4], ids=["stiff joints", "flexible joints"])
def test_rough_pendulums_obey_coulomb_as_they_lift_and_land(yield_displacement):
    """On flexible base beams a bearing's friction changes its own load, so Newton must iterate."""
    rough = {
        "kind": "pendulum",
        "radius": 50,
        "mu": 0.18,
        "kv": 5e6,
        "bounds": "none",
        "p_delta_end": "bottom",
    }
    rough["yield_displacement"] = yield_displacement
    model = isoframe.load(LIMA / "ed3.yaml", **{"isolation.devices.LRB": rough})
    ed3 = HistoryAnalysis(prepare_model(model), "nominal", (0.05, 0.0), "fast")
    light = fast.FastEngine(replace(ed3.history_case, gravity=combination(dead=0.5625, live=0.0)))
    history = light.run(refined(shaking(duration=4.0, peak=9.0), round(0.01 / ed3.history_case.dt)))
    force, displacement = (
        values.reshape(-1, 25, 5).astype(float) for values in (history.force, history.deformation)
    )
    load = force[:, :, 2]
    friction = np.linalg.norm(force[:, :, :2] - load[:, :, None] * displacement[:, :, :2] / 50, axis=2)
    assert load.min() == 0
    assert (friction / np.maximum(load, 1e-9)).max() == pytest.approx(0.18, rel=0.01)
    assert load.sum(axis=1) == pytest.approx(load[0].sum(), rel=1e-3)


def test_sliders_hold_undamped_rubber_off_centre():
    rubber = {"kind": "low_damping_rubber", "k_eff": 600, "damping": 0, "kv": 1e6, "bounds": "none"}
    slider = {"kind": "flat_slider", "mu": 0.1, "kv": 3e6, "bounds": "none", "p_delta_end": "bottom"}
    mixed = history_analysis(
        small(isolation={"devices": {"R": rubber, "S": slider}, "layout": {"all": "R", "B1-B2": "S"}})
    )
    history = mixed.engine.run(np.pad(refined(shaking(peak=6.0), 4), ((0, 8000), (0, 0))))
    at_rest = np.hypot(*history.deformation[-2000:].mean(axis=0).reshape(6, -1)[:, :2].T)
    assert at_rest.min() > 0.005
    assert residual_of(mixed.history_case, history, 1.0)[0] == pytest.approx(at_rest, abs=3e-4)


def test_member_forces_are_those_of_opensees_own_elements():
    history_case = history_analysis(small(), analysis={"time_step": 0.002}).history_case
    ground, structure = refined(shaking(), 5)[:1500], history_case.structure
    members = [query("eleResponse", index + 1, "localForce") for index in range(len(structure.mesh.members))]
    steps = [command("advance", 0.002)] * (len(ground) - 1)
    start = [*full_model(history_case).commands(), *members, command("shake", 0.002, *ground.T.tolist())]
    before, after = np.reshape(
        [answer.value for answer in execute([*start, *steps, *members])[1:]], (2, -1, 12)
    )
    engine = fast.FastEngine(history_case)
    response = engine.run(ground)
    recovered = structure.frame.member_influence @ response.recovery.basis @ response.coordinates[-1]
    expected = np.abs(after - before)[:, [0, 2, 1, 3, 4, 5, 10, 11]]
    assert np.abs(recovered) == pytest.approx(expected, abs=0.005 * expected.max())


def test_the_kernels_scratch_space_holds_every_product_of_a_building_with_storey_dampers():
    """Compiled code checks no index, and dampers touch more DOFs than there are modes and link components."""
    model = isoframe.load(LIMA.parent / "examples" / "damped.yaml")
    s = HistoryAnalysis(prepare_model(model), "lower", (0.0, 0.0), "fast").engine.stepping
    solver = kernel.workspace(s).solver
    assert s.flexibility.shape[-2] > len(s.modal_stiffness) + len(s.springs)
    for matrix in (s.flexibility, s.compliance, s.to_sliding, *s.to_components, *s.to_modes):
        panels, rows, width = matrix.shape[-3:]
        assert rows < min(len(solver.weights), len(solver.rows))
        assert panels * width <= min(len(solver.product), len(solver.between))


def test_a_loop_keeps_a_point_for_every_fiftieth_of_its_size():
    """So that a path and its force are each drawn within 2 % of their peak, and with few points."""
    ramp, still = np.linspace(0, 1, 1002)[:, None], np.zeros((1002, 2))
    for direction in ((1.0, 0.0), (0.0, -1.0), (0.6, 0.8)):
        for displacement, force in ((0.3 * ramp * direction, still), (still, 200 * ramp * direction)):
            kept = _loop_instants(displacement.astype(np.float32), force.astype(np.float32), 0.3, 200.0)
            assert set(np.diff(kept)[:-1]) == {21}
