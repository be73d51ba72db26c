"""What `site` refuses, and a site spectrum under each code."""

import numpy as np
import pytest

import isoframe
from buildings import SMALL, model_of, shaking, small, subject_for, write_suite
from isoframe.workflow.record_target import record_target, target_of

G = 9.80665
PERU = SMALL["site"]
CHILE = {"code": "NCh2745-2013", "zone": 3, "soil": "B", "category": "II"}
ASCE = {"code": "ASCE7-16", "sms": 1.5, "sm1": 0.6, "tl": 8}
TO_FIVE_SECONDS = {"spectrum": [[0, 0.5], [1, 0.5], [5, 0.05]]}


@pytest.mark.parametrize(
    ("site", "system", "message"),
    [
        (PERU | {"code": "E.030"}, "masonry", "unknown code 'E.030'; expected one of: E.030-2003"),
        (PERU | {"code": "E.030-2003"}, "masonry", "site.zone: E.030-2003 has zones 1 to 3"),
        (PERU | {"code": "E.030-2003", "zone": 3, "soil": "S0"}, "masonry", "site.soil: found 'S0'"),
        (PERU | {"code": "E.030-2003", "zone": 3}, "steel_imf", "has no r_0 for this soil or system"),
        (PERU | {"code": "E.030-2026", "soil": "S4"}, "masonry", "has no s for this soil"),
        (PERU | {"code": "E.030-2026", "vs30": 300}, "masonry", "site.vs30: found 300; S1 is 550 to 800"),
        (PERU | {"values": {"drift_spectra": 0.1}}, "masonry", "did you mean 'drift_spectrum'"),
        (PERU | {"values": {"z": -1}}, "masonry", "site.values.z: found '-1'"),
        (CHILE | {"soil": "E"}, "masonry", "no spectrum for this soil; give one in site.spectrum"),
        (CHILE, None, "NCh2745-2013 needs the lateral system"),
        (ASCE | {"tl": 0.3}, "masonry", "site.tl: found 0.3; must exceed SM1/SMS"),
    ],
)
def test_a_bad_site(site, system, message):
    with pytest.raises(isoframe.InputError, match=message):
        model_of(small(site=site, system=system))


@pytest.mark.parametrize(
    ("site", "scale"), [(PERU, 1), (CHILE, 1.2), (CHILE | {"soil": "E"}, 1.2), (ASCE, 1)]
)
def test_a_site_spectrum_takes_the_place_of_the_codes(site, scale):
    static = subject_for(small(site=site | TO_FIVE_SECONDS)).static["nominal"]
    sa = scale * G * np.interp(static.t_m, [1, 5], [0.5, 0.05])
    b = static.code.damping_factor(static.bearings.damping)
    assert static.d_m == pytest.approx(sa * (static.t_m / 2 / np.pi) ** 2 / b)


@pytest.mark.parametrize("site", [PERU, {"code": "none"}])
def test_a_short_spectrum_cannot_shape_records(site, tmp_path):
    content = small(site=site | TO_FIVE_SECONDS, analysis={"bounds": ["lower"], "eccentricity": 0})
    with pytest.raises(isoframe.InputError, match=r"covers 0 to 5 s, and the analysis needs 0\.05 to 7 s"):
        isoframe.run(model_of(content), only="history", records="simulated")
    with pytest.raises(isoframe.InputError, match="covers 0 to 5 s"):
        target_of(subject_for(content)).spectrum(np.array([6.0]))
    suite = write_suite(tmp_path, {"a": shaking(duration=2)})
    assert isoframe.run(model_of(content), only="history", records=suite).record_spectra.period_s.max() <= 5


def test_asce_asks_more_of_matched_records():
    model = model_of(small(site=ASCE))
    assert [record_target(model, matched=each).scaling_floor for each in (False, True)] == [1.0, 1.1]
