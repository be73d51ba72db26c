"""What `site` refuses, and a site spectrum under each code."""

import numpy as np
import pytest

import isoframe
from buildings import SMALL, model_of, shaking, small, subject_for, write_model, write_suite
from isoframe.analysis.history.record_target import record_target, target_of
from isoframe.codes.site_spectrum import minimum_ratio_to_code
from isoframe.readers.modelfile.loading import load_with_settings
from isoframe.readers.resolving import building_of
from isoframe.readers.warnings import model_warnings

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
    assert [record_target(model, matched=each).scaling_minimum for each in (False, True)] == [1.0, 1.1]


PERIODS = np.arange(101) / 10
E030 = 0.45 * np.minimum(2.5, np.minimum(1 / PERIODS.clip(0.1), 2.5 / PERIODS.clip(0.1) ** 2))
"""Z·U·C·S in g, for zone 4, soil S1 and U = 1: C = 2.5, then 2.5·0.4/T, then 2.5·0.4·2.5/T²."""
FIXED = {"isolation": None}


def points(values):
    return np.column_stack([PERIODS, np.round(values, 4)]).tolist()


def spectrum_file(folder, values, header="", between="\t", name="spectrum.txt"):
    folder.mkdir(exist_ok=True)
    rows = (f"{period:g}{between}{value:.10g}" for period, value in zip(PERIODS, values, strict=True))
    (folder / name).write_text("\n".join([header, *rows, ""]), encoding="utf-8")
    return folder / name


def assert_gives(model, values):
    np.testing.assert_allclose(model.file.site.spectrum, np.column_stack([PERIODS, values]), rtol=1e-8)


@pytest.mark.parametrize(
    ("header", "between", "factor", "keys"),
    [
        ("", "\t", 1, None),
        ("T (s),Sa (m/s2)", ",", G, None),
        ("Espectro de sitio en cm/s2", ";", 100 * G, None),
        ("$ period (s)\tpseudo-acceleration (g)", "\t", 1, {"units": "g"}),
        ("", " ", G, {"units": "m/s2"}),
        ("T\tC\tSa (m/s2)", "\t2.5\t", G, {"column": 3}),
    ],
)
def test_a_spectrum_from_a_file(tmp_path, header, between, factor, keys):
    spectrum_file(tmp_path, factor * E030, header, between)
    spectrum = {"file": "spectrum.txt", **keys} if keys else "spectrum.txt"
    assert_gives(isoframe.load(write_model(tmp_path, small(site=PERU | {"spectrum": spectrum}))), E030)


@pytest.mark.parametrize("site", [PERU, CHILE, ASCE, {"code": "none"}])
def test_points_in_another_unit(site):
    spectrum = {"points": np.column_stack([PERIODS, G * E030]).tolist(), "units": "m/s2"}
    assert_gives(model_of(small(site=site | {"spectrum": spectrum})), E030)


def test_the_file_is_found_from_whatever_names_it_and_then_travels_with_the_model(tmp_path, monkeypatch):
    source = spectrum_file(tmp_path / "site", G * E030)
    spectrum = {"file": source.name, "units": "m/s2"}
    write_model(source.parent, small(site=PERU | {"spectrum": spectrum}))
    child = write_model(tmp_path, {"format": 1, "extends": "site/model.yaml"}, "child.yaml")
    model = isoframe.load(child)
    assert_gives(model, E030)
    monkeypatch.chdir(spectrum_file(tmp_path / "here", 2 * E030).parent)
    assert_gives(load_with_settings(child, ["site.spectrum=spectrum.txt"]), 2 * E030)
    source.unlink()
    (tmp_path / "resolved.yaml").write_text(model.resolved(None), encoding="utf-8")
    assert_gives(isoframe.load(tmp_path / "resolved.yaml"), E030)


@pytest.mark.slow
def test_a_study_sees_that_the_file_has_changed(tmp_path):
    write_model(tmp_path, small(site=PERU | {"spectrum": {"file": "spectrum.txt", "units": "g"}}, **FIXED))
    study = {"format": 1, "model": "model.yaml", "only": ["spectrum"], "vary": {"site.zone": [4]}}
    shears = []
    for factor in (1, 2):
        spectrum_file(tmp_path, factor * E030)
        cases = isoframe.study(write_model(tmp_path, study, "study.yaml"), jobs=1).cases
        shears.append(cases["spectrum.fixed.base_shear_x_kN"].item())
    assert shears[1] == pytest.approx(2 * shears[0])


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (None, {}, r"model\.yaml, line \d+: file not found"),
        ("0 1\n1 0.5", {"unit": "g"}, r"site\.spectrum\.unit: .*did you mean 'units'"),
        ("0 1\n1 0.5", {"units": "m/s"}, r"site\.spectrum\.units: .*unit of acceleration"),
        ("0 1\n1 0.5", {"points": [[0, 1], [1, 1]]}, "either `file` or `points`"),
        ("T,Sa (g)\n0,1.0\n1,0.5", {"units": "m/s2"}, "line 1: the file is in g, not the m/s2 given"),
        ("0 1\n2 0.5\n1 0.7", {}, "line 3: periods must rise"),
        ("0 1\n1 -0.5", {}, r"line 2: found -0\.5"),
        ("0 2.5 1\n1 1 0.4", {}, "3 columns.*column: 2"),
        ("0 1\n1 0.5", {"column": 3}, "2 columns"),
        ("1\n0.5", {}, "a column of periods"),
        ("T,Sd (m)\n0.1,0.1\n1,0.5", {}, "line 1: .*'Sd"),
        ("Frecuencia (Hz),Sa\n0.1,0.1\n1,0.5", {}, "line 1: .*'Frecuencia"),
    ],
)
def test_a_bad_spectrum_file(tmp_path, text, keys, message):
    if text:
        (tmp_path / "s.txt").write_text(text, encoding="utf-8")
    with pytest.raises(isoframe.InputError, match=message):
        isoframe.load(write_model(tmp_path, small(site=PERU | {"spectrum": {"file": "s.txt", **keys}})))


@pytest.mark.parametrize(
    ("site", "building", "factor", "warning"),
    [
        (PERU, FIXED, G, "as if it were in m/s2;"),
        (PERU | {"zone": 1}, FIXED, G / 4.5, "as if it were in m/s2;"),
        (PERU, {}, 1.5 * G, "as if it were in m/s2;"),
        (PERU, {}, 150 * G, "as if it were in cm/s2;"),
        ({"code": "none"}, {}, G, "as if it were in m/s2;"),
        (CHILE | {"soil": "E"}, {}, G, "as if it were in m/s2;"),
        (PERU, FIXED, 1 / 8, "already divided by R"),
        (PERU, {}, 1.5 / 2, "already divided by R"),
        (ASCE, {}, 1 / 3, "already divided by R"),
        (PERU, FIXED, G / 8, "in m/s2 and already divided by R"),
        (PERU, FIXED, G / (8 * 0.75 * 0.9), "in m/s2 and already divided by R"),
        (PERU, FIXED, G / 7, "in m/s2 and already divided by R"),
        (PERU, {}, G / 6, "in m/s2 and already divided by R"),
        (PERU, FIXED, 1, None),
        (PERU, FIXED, 1.25, None),
        (PERU, {}, 1.5, None),
        (PERU, FIXED, 1.1 + PERIODS / 9, None),
        ({"code": "none"}, {}, 1 / 8, None),
    ],
)
def test_a_spectrum_that_seems_reduced_or_in_another_unit(site, building, factor, warning):
    model = model_of(small(site=site | {"spectrum": points(factor * E030)}, **building))
    found = [each for each in model_warnings(model, building_of(model)) if "site.spectrum:" in each]
    assert [warning in each for each in found] == ([True] if warning else [])


def test_a_stated_unit_removes_the_warning_also_in_the_resolved_model(tmp_path):
    spectrum = {"points": points(G / 8 * E030), "units": "g"}
    model = model_of(small(site=PERU | {"spectrum": spectrum}, **FIXED))
    (tmp_path / "resolved.yaml").write_text(model.resolved(None), encoding="utf-8")
    for each in (model, isoframe.load(tmp_path / "resolved.yaml")):
        assert model_warnings(each, building_of(each)) == []


@pytest.mark.parametrize(("shortfall", "minimum"), [(0, 1), (0.0001, 0.99), (0.003, 0.733)])
def test_rounding_to_four_decimals_is_no_shortfall(shortfall, minimum):
    """At 10 s the code's own is 0.01125 g, which rounds to 0.0112."""
    code = model_of(small(site=PERU | {"spectrum": points(E030 - shortfall)}, **FIXED)).file.code
    assert minimum_ratio_to_code(code)[0] == pytest.approx(minimum, abs=0.005 * bool(shortfall))


def test_a_value_can_be_given_by_its_standard_name():
    code = model_of(small(site=PERU | {"values": {"maximum_height": 25}})).file.code
    assert (code["greatest_height"], code.values["greatest_height"].source) == (25, "user")


def test_every_unknown_value_is_reported():
    with pytest.raises(isoframe.InputError, match=r"(?s)no value 'drift_one'.*no value 'drift_two'"):
        model_of(small(site=PERU | {"values": {"drift_one": 1, "drift_two": 2}}))


@pytest.mark.parametrize("site", [CHILE, {"code": "none", **TO_FIVE_SECONDS}])
def test_a_quarter_of_the_live_load_is_seismic_weight(site):
    assert model_of(small(site=site)).file.site.live_share("office") == 0.25
