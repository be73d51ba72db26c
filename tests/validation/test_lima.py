"""The eight buildings of Taipe Hanco (2025), on one set of assumptions, against the thesis's tables."""

import functools
from dataclasses import dataclass, replace

import numpy as np
import pytest

import isoframe
from buildings import LIMA
from isoframe.analysis.effective import EffectiveProperties
from isoframe.analysis.history.cases import run_histories
from isoframe.analysis.history.record_target import target_of
from isoframe.analysis.linear.cases import spectrum_result
from isoframe.analysis.preparation import prepare_model
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import read_suite
from shared_data import SHARED, needs_shared
from validation.published import table_of

BUILDINGS = [f"ED{storeys}" for storeys in range(3, 25, 3)]
TALL_ONES_SLOW = [*BUILDINGS[:4], *(pytest.param(name, marks=pytest.mark.slow) for name in BUILDINGS[4:])]


def thesis(name):
    return table_of(f"lima_{name}", keys=1 if name == "summary" else 2)


@functools.cache
def ours(building):
    return isoframe.run(LIMA / f"{building.lower()}.yaml", only="spectrum").summary


@dataclass(frozen=True)
class Imposed(EffectiveProperties):
    """The effective properties at which the thesis's own iteration ended."""

    total_stiffness: float
    beta: float

    @property
    def secants(self):
        return [self.total_stiffness / 25] * 25

    @property
    def bearing_damping(self):
        return self.beta


@pytest.mark.parametrize("building", TALL_ONES_SLOW)
def test_weight_static_design_and_periods(building):
    summary, published = ours(building), thesis("summary").loc[building]
    weight = 40734 if building == "ED3" else published.seismic_weight_kN  # the value its static design uses
    assert summary["weight_kN"] == pytest.approx(weight, rel=0.04)
    assert summary["slenderness"] == pytest.approx(published.slenderness, abs=0.006)
    for bound, row in thesis("static_design").loc[building].iterrows():
        static = summary["static"][bound]
        assert static["v_b_kN"] == pytest.approx(row.v_b_kN, rel=0.01)
        assert static["t_m_s"] == pytest.approx(row.t_m_s, rel=0.02)
        assert static["beta"] == pytest.approx(row.beta_pct / 100, rel=0.02)
    if building != "ED6":  # its published period fits a weaker concrete
        assert summary["modal"]["fixed"]["periods_s"][0] == pytest.approx(
            published.fixed_base_period_s, rel=0.04
        )
    if building not in ("ED15", "ED21"):  # their published periods are those of a rigid building
        period = published.isolated_period_s
        assert summary["modal"]["nominal"]["periods_s"][0] == pytest.approx(period, rel=0.04)


@pytest.mark.parametrize("building", TALL_ONES_SLOW)
def test_the_spectrum_analysis(building):
    upper, published = ours(building)["spectrum"]["upper"], thesis("summary").loc[building]
    assert upper["p_max_kN"] == pytest.approx(
        published.spectrum_p_max_kN, rel=0.10 if building == "ED24" else 0.04
    )
    if building != "ED21":
        assert upper["base_shear_x_kN"] == pytest.approx(published.spectrum_base_shear_kN, rel=0.15)
        assert upper["overturning_kNm"] == pytest.approx(1e3 * published.spectrum_overturning_MNm, rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("building", [name for name in BUILDINGS if name != "ED21"])
def test_the_spectrum_analysis_with_the_thesis_effective_properties(building):
    prepared = prepare_model(isoframe.load(LIMA / f"{building.lower()}.yaml"), jobs=2)
    row, published = thesis("spectrum_iteration").loc[building, "upper"], thesis("summary").loc[building]
    imposed = Imposed(
        prepared.static["upper"].bearings.devices, row.d_m_m, row.k_eff_kN_m, row.beta_pct / 100
    )
    peaks = spectrum_result(prepared, "upper", [imposed, imposed]).peak_response
    assert peaks.base_shear[0] == pytest.approx(published.spectrum_base_shear_kN, rel=0.15)
    assert peaks.overturning[0] == pytest.approx(1e3 * published.spectrum_overturning_MNm, rel=0.15)


@pytest.mark.slow
def test_tension_grows_with_slenderness_as_in_the_thesis():
    minimum = np.array([ours(building)["spectrum"]["upper"]["p_min_kN"] for building in BUILDINGS])
    assert (np.diff(minimum) < 0).all()
    assert np.corrcoef(minimum[:-1], thesis("summary").spectrum_p_min_kN[:-1])[0, 1] > 0.95


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("building", BUILDINGS)
def test_history_base_shear_under_matched_records(building):
    """The thesis's own seven pairs are not available, so these are seven others."""
    analysis = {"bounds": ["upper"], "eccentricity": 0}
    prepared = prepare_model(isoframe.load(LIMA / f"{building.lower()}.yaml", analysis=analysis), jobs=2)
    suite = replace(read_suite(SHARED / "records" / "lima_suite.yaml"), scaling="matched")
    histories = run_histories(
        prepared, prepare(suite, target_of(prepared), 2).pairs, "fast", 2, lambda _: None
    )
    ratio = (
        histories["upper"].mean_result().peak_response.base_shear.max()
        / thesis("summary").history_base_shear_kN[building]
    )
    print(f"{building}: {ratio:.3f} of the published base shear")
    assert ratio == pytest.approx(1, abs=0.15)
