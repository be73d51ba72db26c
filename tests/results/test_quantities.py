"""The table of response quantities, from which the columns, the summary and the envelopes are made."""

from dataclasses import dataclass, fields
from typing import Annotated

import numpy as np
import pytest

import isoframe
from buildings import model_of, shaking, write_suite
from isoframe.analysis.demands import quantities
from isoframe.analysis.demands.quantities import (
    Demand,
    Demands,
    Envelope,
    Index,
    Peak,
    PeakResponse,
    QuantityColumn,
)
from isoframe.messages import msg
from isoframe.report.text.labels import LABELS
from sample_buildings import ONE_CASE

HEIGHT = 1.5
MOMENT = QuantityColumn("plinth_moment", "kNm", msg("Moment on the plinth"))


@dataclass(frozen=True)
class MoreDemands(Demands):
    plinth_moment: Annotated[np.ndarray, Demand(Index.ISOLATOR, MOMENT, envelope=Envelope.WITH_MINIMUM_SHEAR)]


@dataclass(frozen=True)
class MorePeaks(PeakResponse):
    plinth_moment: Annotated[float, Peak(lambda values, _: values.max())]


def test_a_new_quantity_needs_only_its_rows_and_its_two_formulas(monkeypatch, tmp_path):
    def with_formula(**values):
        return MoreDemands(**values, plinth_moment=HEIGHT * values["bearing_shear"])

    monkeypatch.setattr(quantities, "Demands", MoreDemands)
    monkeypatch.setattr(quantities, "PeakResponse", MorePeaks)
    for module in ("linear.demands", "history.cases"):  # the two that build a `Demands`
        monkeypatch.setattr(f"isoframe.analysis.{module}.Demands", with_formula)
    weak = write_suite(tmp_path, {"weak": shaking(duration=3.0, peak=1.0)})
    result = isoframe.run(model_of(analysis=ONE_CASE), only="static,history", records=weak, jobs=1)

    for table in (result.bearings, result.record_bearings, result.design_bearings):
        assert table.plinth_moment_kNm.to_numpy() == pytest.approx(HEIGHT * table.shear_kN.to_numpy())
    shears = result.bearings.groupby("procedure").shear_kN.max()
    assert result.design_bearings.shear_kN.max() > 1.2 * shears["history"]  # raised to the minimum
    for procedure in ("static", "history"):
        summary = result.summary[procedure]["nominal"]
        assert summary["plinth_moment_kNm"] == pytest.approx(HEIGHT * shears[procedure])
    assert result.histories.plinth_moment_kNm.tolist() == pytest.approx([HEIGHT * shears["history"]])
    assert quantities.quantity_labels()["plinth_moment"] == "Moment on the plinth"


def test_each_column_is_printed_with_the_label_of_its_row():
    """Labels go by name, so another row or a line of `LABELS` could hide one."""
    for field in (*fields(Demands), *fields(PeakResponse)):
        for column in field.type.__metadata__[0].columns:
            assert LABELS[column.name] == column.label


def test_static_ev_and_the_vertical_earthquake_are_enveloped_only_in_the_loads():
    def uniform(value):
        return Demands(**{field.name: np.array([value]) for field in fields(Demands)})

    def names_with(demands, value):
        return {name for name, values in vars(demands).items() if values == value}

    loads = {"compression", "tension", "uplift", "joint_moment", "link_force"}
    loads |= {"p_delta_load", "p_delta_top", "p_delta_bottom"}
    scaled = {"load_gain", "load_loss"}
    assert names_with(quantities.with_static_ev(uniform(1.0), uniform(2.0)), 2.0) == loads | scaled
    assert names_with(quantities.with_static_ev(uniform(2.0), uniform(1.0)), 1.0) == scaled
