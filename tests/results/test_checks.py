"""Every check passes for a sound building, and fails for one that breaks its clause."""

import functools
import json
from types import SimpleNamespace

import pytest

import isoframe
from buildings import BEARING, SMALL, model_of, shaking, small, write_suite
from catalogue import untranslated
from isoframe.checks import catalogue  # noqa: F401  (declares every kind of check)
from isoframe.checks.common import record_checks
from isoframe.checks.kinds import KINDS

GEOMETRY = {"diameter": 0.8, "layers": 30, "layer_thickness": 0.007, "shear_modulus": 400}
SOUND = small(
    irregularities=[],
    clearance=0.6,
    sections=SMALL["sections"] | {"W": {"shape": "wall", "thickness": 0.3, "material": "concrete"}},
    wind={"shear": 100, "allowed_displacement": 0.02},
    grid={"x": [8, 8], "y": [8, 8]},
    storeys=[{"height": 3, "columns": "C", "beams": "V", "floor": "office"}],
    isolation={
        "devices": {"LRB": BEARING | {"k1": 4000, "k2": 400, "qd": 25, "geometry": GEOMETRY}},
        "layout": "LRB",
    },
)
LRB = "isolation.devices.LRB"
TOWER = {"storeys.0.repeat": 12, "grid.y": [4]}
SOFT = {f"{LRB}.k2": 40, f"{LRB}.k1": 400, f"{LRB}.qd": 4}
LEADEN = {f"{LRB}.k2": 100, f"{LRB}.k1": 20000, f"{LRB}.qd": 80}
THIN = {f"{LRB}.geometry": {"diameter": 0.42, "layers": 14}}
FLEXIBLE = {"modelling.cracking": {"columns": 0.01}}
MOAT = {"isolation.moat": {"gap": 0.6, "stiffness": 1e5}}
DAMPER = {"kind": "viscous_damper", "c": 100, "alpha": 1, "stiffness": 1e6, "bounds": "none", "capacity": 1}
DAMPED = {"isolation.devices": {"D": DAMPER}, "isolation.dampers": {"A1-B1": "D"}}
SLIDER = {
    "kind": "pendulum",
    "p_delta_end": "top",
    "radius": 2,
    "mu": 0.05,
    "kv": 3e6,
    "capacity": 1,
    "bounds": "class_I",
}
WALLS = {"storeys.0.walls": {"A1-B1": "W", "A3-B3": "W"}}
SLENDER = {"storeys.0.repeat": 12, "grid.y": [1.5]}

CHILE = {"code": "NCh2745-2013", "zone": 1, "soil": "B", "category": "II", "fault_distance": 25000}
ASCE = {"code": "ASCE7-16", "sms": 1.5, "sm1": 0.45, "tl": 8, "site_class": "C"}
FIXED = SOUND | {"isolation": None}
BUILDINGS = {
    "E.031": SOUND,
    "NCh2745": SOUND | {"site": CHILE},
    "ASCE": SOUND | {"site": ASCE},
    "E.030": FIXED,
    "NCh433": FIXED | {"site": CHILE},
}
OF_2003 = {"site": {"code": "E.030-2003", "zone": 3}}
THIN_WALLS = {"system": "limited_ductility_wall"}
WIDE_BOUNDS = {f"{LRB}.bounds": {"k2": [0.6, 1.8], "qd": [0.6, 1.8]}}
STOREY = SOUND["storeys"][0]


def stopping(columns):
    first = STOREY | {"columns": {"all": "C", columns: "none"}}
    return {"storeys": [first, STOREY | {"repeat": 2}], "modelling.transfer_beams": True}


def flat(sa):
    return {"site.spectrum": [[0, 2], [0.5, 2], [2, sa], [20, sa]]}


BREAKS = [
    # the building, the check, what it needs to pass, and what then makes it fail
    ("E.031", "site_spectrum", flat(0.4), flat(0.2)),
    ("E.031", "regularity", {}, {"irregularities": ["extreme_weak_storey"]}),
    ("E.031", "restoring_force", {}, SOFT),
    ("E.031", "wind", {}, {"wind.shear": 600}),
    ("E.031", "drift_static", {}, FLEXIBLE),
    ("E.031", "overturning", {}, TOWER),
    ("E.031", "clearance", {}, {"clearance": 0.2}),
    ("E.031", "displacement_restraint", MOAT, {"isolation.moat.gap": 0.25}),
    ("E.031", "damper_stroke", DAMPED, {"isolation.devices.D.capacity": 0.1}),
    ("E.031", "uplift_static", {}, TOWER),
    ("E.031", "tension_stress", {}, TOWER),
    ("E.031", "displacement_capacity", {}, THIN),
    ("E.031", "buckling_at_rest", {}, {f"{LRB}.geometry": {"diameter": 0.42, "layers": 60}}),
    ("E.031", "buckling_displaced", {}, THIN),
    ("E.031", "total_strain", {}, THIN),
    ("E.031", "linear_site", {}, {"site.soil": "S3"}),
    ("E.031", "linear_period", {}, SOFT),
    ("E.031", "linear_storeys", {}, TOWER),
    ("E.031", "linear_height", {}, TOWER),
    ("E.031", "linear_damping", {}, LEADEN),
    ("E.031", "linear_dampers", None, DAMPED),
    ("E.031", "linear_regularity", {}, {"storeys": [STOREY | {"height": 6}, STOREY]}),
    ("E.031", "static_period_ratio", {}, FLEXIBLE),
    ("E.031", "static_stiffness_ratio", {}, LEADEN),
    ("NCh2745", "restoring_force", {f"{LRB}.k2": 800}, SOFT),
    ("NCh2745", "drift_static", {}, FLEXIBLE),
    ("NCh2745", "vertical_frequency", {}, {f"{LRB}.kv": 2e5}),
    ("NCh2745", "rollout", {}, SLENDER),
    ("NCh2745", "linear_site", {}, {"site.soil": "E"} | flat(0.2)),
    ("NCh2745", "linear_stiffness_ratio", {f"{LRB}.k2": 800}, LEADEN),
    ("NCh2745", "linear_sliders", None, {LRB: SLIDER}),
    ("NCh2745", "linear_travel", {}, {f"{LRB}.capacity": 0.1}),
    ("NCh2745", "static_site", {}, {"site.soil": "D"}),
    ("NCh2745", "static_fault_distance", {}, {"site.fault_distance": 5000}),
    ("NCh2745", "static_period", {f"{LRB}.k2": 800}, SOFT),
    ("NCh2745", "static_storeys", {}, TOWER),
    ("NCh2745", "static_height", {}, TOWER),
    ("NCh2745", "static_regularity", {}, {"irregularities": ["mass"]}),
    ("ASCE", "lambda_max", WIDE_BOUNDS, {f"{LRB}.bounds": "class_I"}),
    ("ASCE", "lambda_min", WIDE_BOUNDS, {f"{LRB}.bounds": "class_I"}),
    ("ASCE", "drift_static", {}, {"modelling.cracking": {"columns": 0.002}}),
    ("ASCE", "linear_site", {}, {"site.site_class": "E"}),
    ("ASCE", "linear_storeys", {}, TOWER),
    ("E.030", "category_system", {}, {"site.category": "A2"}),
    ("E.030", "regularity", {"site.category": "A2"}, {"irregularities": ["mass"]}),
    ("E.030", "wall_share", None, WALLS),
    ("E.030", "wall_storeys", THIN_WALLS, TOWER),
    ("E.030", "transfer", None, stopping("B1-B3")),
    ("E.030", "static_procedure", {}, TOWER),
    ("E.030", "drift_static", {}, FLEXIBLE),
    ("E.030", "joint", {}, {"clearance": 0.01}),
    ("E.030", "overturning", {}, SLENDER),
    ("E.030", "stability_index", OF_2003, {"modelling.cracking": {"columns": 0.002}}),
    ("NCh433", "static_procedure", {"site.zone": 2}, TOWER),
    ("NCh433", "centre_drift_static", {}, FLEXIBLE),
    ("NCh433", "extra_drift_static", {}, FLEXIBLE | {"floors.office.centre": [14, 8]}),
]
DYNAMIC = {"lift_off", "history_damping", "record_pairs", "record_scaling", "record_matching"}
DYNAMIC |= {"basement_drift"}
MINIMUMS = {"least_shear", *(name for name in KINDS if name.startswith("minimum_"))}
OMITTED_ANALYSES = {
    "bounds",
    "eccentricity",
    "directions",
    "orientations",
    "spectrum_floor",
    "response",
    "fixed_base",
}
OMITTED_ANALYSES |= {"modal_analysis", "p_delta", "gross_sections"}
ONE_CASE = {"analysis": {"bounds": ["upper"], "eccentricity": 0, "orientations": [0], "free_vibration": 0}}


def checks(changes, building="E.031", **options):
    return _result(json.dumps(changes), building, **options).checks.set_index("id")


@functools.cache
def _result(changes, building, **options):
    """Whatever a run says must be known in Spanish, and whatever it evaluates must show its numbers."""
    result = isoframe.run(model_of(BUILDINGS[building], **json.loads(changes)), jobs=1, **options)
    summary, table = result.summary, result.checks.set_index("id")
    quantities = result.drawings.quantity if "drawings" in result.tables else ()
    texts = [*table.title, *table.note, *summary["notes"], summary["earthquake"], *quantities]
    assert [text for text in texts if untranslated(result.message(text))] == []
    assert table.dropna(subset="demand").formula.str.contains(r"\S: .*\d").all()
    return result


@pytest.mark.parametrize(
    ("building", "name", "sound", "breaks"), BREAKS, ids=[f"{each[0]}-{each[1]}" for each in BREAKS]
)
def test_static_checks(building, name, sound, breaks):
    assert sound is None or checks(sound, building, only="static").status[name] == "pass"
    assert checks((sound or {}) | breaks, building, only="static").status[name] == "fail"


def test_no_check_is_left_without_a_test():
    codes = [
        model_of(each).file.code
        for each in (*BUILDINGS.values(), FIXED | {"site": SOUND["site"] | OF_2003["site"]})
    ]
    required = {name for name, kind in KINDS.items() for code in codes if kind.required_by(code, "spectrum")}
    assert (
        required - {name.removesuffix("_static") for _, name, _, _ in BREAKS}
        <= DYNAMIC | MINIMUMS | OMITTED_ANALYSES
    )


@pytest.mark.slow
def test_a_sound_building_passes_with_simulated_records():
    result = isoframe.run(model_of(SOUND), records="simulated")
    assert result.summary["verdict"] == "pass"
    assert {"drift_spectrum", "drift_history", "uplift_history", "record_matching"} <= set(
        result.checks.query("status == 'pass'").id
    )
    assert result.summary["records"]["simulated"]
    for table in result.tables.values():
        assert "record" not in table or table.record.str.contains("simulated", case=False).all()


def test_dynamic_checks(tmp_path):
    suite = write_suite(tmp_path, {"only": shaking(peak=8.0)})
    status = checks(TOWER | ONE_CASE | {"site.soil": "S3"}, records=suite).status
    for name in ("drift_spectrum", "drift_history", "uplift_spectrum", "uplift_history"):
        assert status[name] == "fail"
    assert status["record_pairs"] == "fail"
    assert status["linear_storeys"] == status["drift_static"] == "not_applicable"


def test_weak_records_fail_their_scaling_and_leave_the_minimums_to_govern(tmp_path):
    status = checks(ONE_CASE, records=write_suite(tmp_path, {"only": shaking(peak=0.5)})).status
    assert status["record_scaling"] == "fail"
    assert (status.filter(regex="minimum_.*_history") == "not_applicable").sum() == 4


def test_a_dampers_stroke_rises_with_the_minimum_displacement(tmp_path):
    """Weak records hardly move the bearings. Article 26 still asks for 0.8·DTM, which is over 0.2 m."""
    suite = write_suite(tmp_path, {"only": shaking(duration=2, peak=0.5) * (1, 0.5)})
    changes = ONE_CASE | DAMPED | {"isolation.devices.D.capacity": 0.1}
    assert checks(changes, only="history", records=suite).status["damper_stroke"] == "fail"


def test_the_spectrum_procedure_does_not_excuse_a_tall_building():
    status = checks(TOWER, only="spectrum").status
    assert (status["linear_storeys"], status["static_period_ratio"]) == ("fail", "not_applicable")


def test_allowed_tension_is_still_judged_by_its_stress():
    status = checks(TOWER | {"isolation.allow_tension": True}, only="static").status
    assert (status["uplift_static"], status["tension_stress"]) == ("not_applicable", "fail")


def test_missing_data_never_passes():
    changes = {f"{LRB}.geometry": None, "wind": None, "irregularities": None, "analysis.bounds": ["nominal"]}
    missing = checks(changes, only="static").query("status == 'not_checked'").note
    assert missing["buckling_displaced"] == missing["tension_stress"] == f"needs {LRB}.geometry"
    assert {"wind", "linear_regularity", "bounds", "displacement_capacity"} <= set(missing.index)
    assert checks({"clearance": None}, only="static").note["clearance"] == "needs clearance"
    undeclared = checks({"irregularities": None, "site.values": {"cavitation": 2}}, "E.030", only="static")
    assert set(undeclared.status[["regularity", "static_procedure"]]) == {"not_checked"}
    assert checks({"system": None}, "E.030").note["fixed_base"] == "needs system"
    assert checks({}, only="modal").status["response"] == "not_checked"
    assert checks({"isolation": None}, "ASCE").status.to_dict() == {"fixed_base": "not_checked"}


def test_cases_that_were_omitted_are_not_checked(tmp_path):
    suite = write_suite(tmp_path, {"only": shaking(duration=3, peak=12.0)})
    status = checks(TOWER | ONE_CASE | {LRB: SLIDER}, only="history", records=suite).status
    assert set(status[["bounds", "eccentricity", "orientations", "spectrum_floor"]]) == {"not_checked"}
    assert status["lift_off_history"] == "fail"
    assert checks({"analysis.directions": "separate"}).status["directions"] == "not_checked"
    assert checks({"irregularities": ["mass"]}, "E.030").status["directions"] == "not_checked"
    assert checks({"analysis.vertical": True}, "E.030").status["directions"] == "not_checked"
    for laxer in ({"analysis.combination": "srss"}, {"analysis.damping.spectrum": 0.051}):
        assert checks(laxer, "E.030").status["modal_analysis"] == "not_checked"


def test_the_dynamic_checks_of_a_fixed_base(tmp_path):
    suite = write_suite(tmp_path, {"only": shaking(duration=3, peak=8.0)})
    changes = FLEXIBLE | ONE_CASE | {"analysis.damping.history": 0.08, "storeys.0.repeat": 3}
    table = checks(changes, "E.030", records=suite)
    assert set(table.status[["drift_spectrum", "drift_history", "history_damping", "record_pairs"]]) == {
        "fail"
    }
    assert table.note["least_shear_spectrum"].startswith("design values are raised")
    assert checks({}, "E.030").status["least_shear_spectrum"] == "pass"


@pytest.mark.parametrize(
    ("building", "mean", "component", "statuses"),
    [
        ("E.031", 1.05, 0.85, ["pass", "fail"]),
        ("ASCE", 1.05, 0.95, ["fail", "pass"]),
        ("ASCE", 1.05, None, ["pass"]),
        ("NCh2745", 1.15, None, ["fail"]),
    ],
)
def test_each_codes_minimums_on_records(building, mean, component, statuses):
    suite = SimpleNamespace(
        pairs=(), events=0, simulated=False, compliance=mean, component_compliance=component
    )
    analysed = SimpleNamespace(suite=suite, prepared=model_of(BUILDINGS[building]).file)
    assert [check.status for check in record_checks(analysed)][1:] == statuses


def test_a_check_names_its_unverified_value_and_takes_the_users():
    assert checks({}, "ASCE", only="static").note["drift_static"].endswith("unverified: drift_static")
    result = _result(json.dumps({"site.values": {"drift_static": 1e-6}}), "ASCE", only="static")
    drift = result.checks.set_index("id").loc["drift_static"]
    assert (drift.limit, drift.status) == (1e-6, "fail")
    assert result.message(drift.note).render("es") == "límite superior; dado por el usuario: drift_static"


def test_every_title_and_clause_is_known_in_spanish():
    clauses = [clause for each in BUILDINGS.values() for clause in model_of(each).file.code.clauses.values()]
    assert [text for text in (*(kind.title for kind in KINDS.values()), *clauses) if untranslated(text)] == []
    assert model_of(SOUND).file.code.clauses["total_strain"].render("es") == "E.031 9.6, Anexo II"
