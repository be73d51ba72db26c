"""Modes, spectra and static forces against closed forms. A rigid building on bearings is one oscillator."""

import numpy as np
import pytest

import isoframe
from buildings import BEARING, FLAT_SITE, model_of, small
from isoframe.analysis.linear.combination import combine_directions, combine_modes, correlation

G = 9.80665
RIGID = small(
    grid={"x": [8], "y": [8]},
    materials={"concrete": {"kind": "elastic", "e": 1e12, "nu": 0.2, "unit_weight": 0}},
    sections={name: {"shape": "rectangle", "b": 0.6, "h": 0.6, "material": "concrete"} for name in "CV"},
    floors={"office": {"mass": 100}},
    storeys=[{"height": 3, "columns": "C", "beams": "V", "floor": "office"}],
    isolation={"devices": {"LRB": BEARING | {"k1": 3000, "k2": 300, "qd": 20, "kv": 1e9}}, "layout": "LRB"},
    analysis={"eccentricity": 0},
)


@pytest.fixture(scope="module")
def rigid():
    return isoframe.run(model_of(RIGID))


def by_substitution(k1, k2, qd, mass):
    """Articles 13.5 and 20, for zone 4 on S1."""
    d = 0.3
    for _ in range(200):
        k = k2 + qd / d
        beta = 4 * qd * (d - qd / (k1 - k2)) / (2 * np.pi * k * d**2)
        t = 2 * np.pi * np.sqrt(mass / k)
        sa = 1.5 * 0.45 * G * min(1 / t, 2.5 / t**2)
        d = sa * t**2 / (4 * np.pi**2 * np.interp(beta, [0.05, 0.1, 0.2, 0.3], [1, 1.2, 1.5, 1.7]))
    return d, k, beta, t


@pytest.mark.parametrize(
    ("bound", "on_k", "on_q"), [("lower", 0.8, 0.8), ("nominal", 1, 1), ("upper", 1.3, 1.5)]
)
def test_a_rigid_building(rigid, bound, on_k, on_q):
    d, k, beta, t = by_substitution(12000 * on_k, 1200 * on_k, 80 * on_q, 200)
    static, spectrum = rigid.summary["static"][bound], rigid.summary["spectrum"][bound]
    assert [static[key] for key in ("d_m_m", "k_eff_kN_m", "beta", "t_m_s")] == pytest.approx([d, k, beta, t])
    assert static["v_s_kN"] == pytest.approx(k * d * 0.5 ** (1 - 2.5 * beta) / 2)
    assert static["torsion_factor"] == pytest.approx(1 + 4 / 3 * 12 * 0.4 / 128)
    assert static["d_tm_m"] == pytest.approx(1.15 * d)
    assert rigid.summary["modal"][bound]["periods_s"][:3] == pytest.approx([t, t, t / 3**0.5], rel=1e-4)

    assert spectrum["base_shear_x_kN"] == pytest.approx(k * d, rel=1e-4)
    assert spectrum["bearing_displacement_m"] == pytest.approx(d * 1.09**0.5, rel=1e-4)
    moment = k * d * (1.5 + 0.8)
    assert spectrum["overturning_kNm"] == pytest.approx(moment, rel=1e-4)
    assert spectrum["overturning_factor"] == pytest.approx(200 * G * 4 / moment, rel=1e-4)
    oscillation = 1.3 * (moment + 200 * G * d / 2) / 16  # both directions, with the bearings' P-delta
    assert spectrum["p_max_kN"] == pytest.approx(1.5875 * 50 * G + oscillation, rel=1e-4)
    assert spectrum["p_min_kN"] == pytest.approx(0.5625 * 50 * G - oscillation, rel=1e-3)


def test_static_forces_reach_the_model(rigid):
    static = rigid.summary["static"]["upper"]
    storeys = rigid.storeys.query("procedure == 'static' and bound == 'upper'")
    assert storeys.shear_x_kN.tolist() == pytest.approx([static["v_b_kN"], static["v_st_kN"]], rel=1e-5)
    assert storeys.moment_y_kNm.iloc[1] == pytest.approx(3 * static["v_st_kN"], rel=1e-5)
    assert storeys.displacement_x_m.iloc[0] == pytest.approx(static["d_m_m"], rel=1e-4)


def test_accidental_eccentricity_gives_torsion_in_the_static_model():
    result = isoframe.run(model_of(RIGID, analysis={"eccentricity": 0.05}), only="static")
    static = result.summary["static"]["upper"]
    torsion = 0.4 * 4 / 32  # e·y/r², at a corner of four equal bearings
    assert static["bearing_displacement_m"] == pytest.approx(
        static["d_m_m"] * np.hypot(1 + torsion, torsion), rel=1e-4
    )


def test_equal_periods_are_aligned_with_the_axes(rigid):
    modes = rigid.modes.query("bound == 'nominal'")
    assert modes[["mass_x", "mass_y", "mass_rz"]].to_numpy()[:3] == pytest.approx(np.eye(3), abs=1e-6)
    assert modes.filter(like="cumulative").iloc[-1].tolist() == pytest.approx([1, 1, 0, 1])


def test_correlation():
    """0.473 at a ratio of 0.9 and 5 % (Chopra, 13.7.5); unequal damping from the white-noise integral."""
    assert correlation(np.array([9.0, 10.0]), np.full(2, 0.05))[0, 1] == pytest.approx(0.473, abs=5e-4)
    omega, damping, w = np.array([2.0, 5.0]), np.array([0.2, 0.05]), np.linspace(0, 300, 300_001)
    h = 1 / (omega[:, None] ** 2 - w**2 + 2j * (damping * omega)[:, None] * w)
    h[:, 0] /= 2**0.5
    covariance = (h @ h.conj().T).real
    expected = covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    assert correlation(omega, damping) == pytest.approx(expected, rel=1e-4)


def test_combination_rules():
    values, rho = np.array([3.0, -4.0]), np.array([[1, 0.5], [0.5, 1]])
    combined = [combine_modes(values, rule, rho) for rule in ("srss", "cqc", "abs_srss")]
    assert combined == pytest.approx([5, 13**0.5, 0.25 * 7 + 0.75 * 5])
    assert [combine_directions(4, [10], rule) for rule in ("100_30", "100_30_srss", "separate")] == [7, 5, 4]


def test_a_given_spectrum_is_not_extended():
    site = FLAT_SITE | {"spectrum": [[0, 0.4], [1, 0.4]]}
    with pytest.raises(isoframe.InputError, match=r"site\.spectrum: the spectrum covers 0 to 1 s"):
        isoframe.run(model_of(small(site=site)))


@pytest.mark.parametrize("c", [60.0, 600.0, 1e7])
def test_a_storey_damper_is_a_maxwell_element_in_the_spectrum_analysis(c):
    """Four cantilevers under 100 t, with a linear damper on the diagonal of each side."""
    content = RIGID | {
        "site": FLAT_SITE,
        "grid": {"x": [4], "y": [4]},
        "materials": {"concrete": {"kind": "elastic", "e": 2.5e7, "nu": 0.2, "unit_weight": 0}},
        "sections": {"C": RIGID["sections"]["C"] | {"modifiers": {"area": 1e5}}},
        "dampers": {"D": {"kind": "viscous_damper", "c": c, "alpha": 1, "stiffness": 1e5, "bounds": "none"}},
        "storeys": [RIGID["storeys"][0] | {"beams": "none", "dampers": {"all": {"damper": "D"}}}],
        "isolation": None,
    }
    omega, frame, projection = 30.0, 4 * 3 * 2.5e7 * 0.6**4 / 12 / 27, 2 * 0.8**2
    for _ in range(50):
        lag = omega * c / 1e5
        omega = np.sqrt((frame + projection * 1e5 * lag**2 / (1 + lag**2)) / 100)
    damping = 0.05 + projection * c / (1 + lag**2) / (2 * 100 * omega)
    displacement = 0.4 * G / omega**2 / np.interp(damping, [0.05, 0.1, 0.2], [1, 1.2, 1.5])
    found = isoframe.run(model_of(content)).summary["spectrum"]["fixed"]
    assert found["roof_displacement_x_m"] == pytest.approx(displacement, rel=2e-3)
    assert found["damper_force_kN"] == pytest.approx(
        0.8 * displacement * 1e5 * lag / np.hypot(1, lag), rel=3e-3
    )
