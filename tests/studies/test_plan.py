"""What a study file means, and what its cases' keys depend on. Nothing is analysed here."""

import numpy as np
import pytest

import isoframe
from buildings import LIMA, shaking, small, write_model, write_suite
from isoframe.files import cache
from isoframe.studies.job_maker import JobMaker
from isoframe.studies.plan import read_plan


@pytest.fixture
def plan_of(tmp_path):
    write_model(tmp_path)

    def read(text="", model="model.yaml"):
        (tmp_path / "study.yaml").write_text(f"format: 1\nmodel: {model}\n{text}", encoding="utf-8")
        return read_plan(tmp_path / "study.yaml")

    return read


def test_the_arguments_of_a_function_are_not_taken_for_synonyms():
    plan = read_plan(
        None, {"model": lambda stories, storeys: small(), "vary": {"stories": [1, 2]}, "set": {"storeys": 1}}
    )
    assert [list(axis.keys) for axis in plan.axes] == [["stories"]]


def planned_jobs(plan):
    maker = JobMaker(plan)
    return [maker.job_for(point) for point in plan.points()]


def files(plan):
    return [planned.job.model.file for planned in planned_jobs(plan)]


def test_paired_lists_go_together_and_cross_with_the_grid(plan_of):
    plan = plan_of("vary: {site.soil: [S1, S2]}\npaired: {site.zone: [3, 4], sections.C.b: [70 cm, 0.8]}")
    found = [(file.site.soil, file.site.zone, round(file.sections["C"].b, 9)) for file in files(plan)]
    assert found == [("S1", 3, 0.7), ("S1", 4, 0.8), ("S2", 3, 0.7), ("S2", 4, 0.8)]


def test_a_bare_number_is_in_the_units_of_each_model(plan_of, tmp_path):
    (tmp_path / "cm.yaml").write_text("format: 1\nextends: model.yaml\nunits: {force: kN, length: cm}")
    plan = plan_of("set: {storeys.0.height: 300}", model="[model.yaml, cm.yaml]")
    assert [file.storeys[0].height for file in files(plan)] == pytest.approx([300, 3])


def test_one_case_leaves_no_trace_in_the_next(plan_of):
    plan = plan_of("vary: {modelling: [{p_delta: true}, {rigid_zone: 1}]}")
    assert [(file.modelling.p_delta, file.modelling.rigid_zone) for file in files(plan)] == [
        (True, 0.5),
        (False, 1),
    ]


def test_a_latin_hypercube_fills_each_stratum_once_and_follows_its_seed(plan_of):
    text = "sample:\n count: 8\n seed: %d\n between: {sections.C.b: [50 cm, 90 cm]}\n"
    text += " among: {site.zone: [1, 2, 3, 4]}"
    first, again, other = (
        [(f.sections["C"].b, f.site.zone) for f in files(plan_of(text % s))] for s in (1, 1, 2)
    )
    widths, zones = np.array(first).T
    assert sorted((widths - 0.5) // 0.05) == list(range(8))
    assert sorted(zones) == [1, 1, 2, 2, 3, 3, 4, 4]
    assert first == again != other


def test_a_search_runs_in_steps_and_ends_on_its_end(plan_of):
    plan = plan_of("limit: {key: sections.C.b, between: [90 cm, 65 cm], step: 10 cm, checks: overturning}")
    assert [point["sections.C.b"].label for point in plan.searched.points] == [
        "90 cm",
        "80 cm",
        "70 cm",
        "65 cm",
    ]


def test_standard_terms_stand_for_the_released_keys_checks_and_results(plan_of):
    plan = plan_of(
        "set: {stories.0.height: 4}\nvary: {base.isolator_offset: [0.6, 0.9]}\n"
        "limit: {key: base.isolator_offset, checks: seismic_separation}\n"
        "plots: {a: {x: base.isolator_offset, y: checks.seismic_separation.demand}}"
    )
    assert [(file.storeys[0].height, file.base.drop) for file in files(plan)] == [(4, 0.6), (4, 0.9)]
    assert (plan.axes[0].keys, plan.file.limit.key) == (("base.drop",), "base.drop")
    assert plan.file.limit.checks == ("joint",)
    assert (plan.file.plots["a"].x, plan.file.plots["a"].y) == ("base.drop", ("checks.joint.demand",))


def test_a_function_gets_python_objects_as_they_are():
    seen = []
    planned_jobs(
        read_plan(None, {"model": lambda a: seen.append(a) or small(), "vary": {"a": ["007", (1, 2)]}})
    )
    assert seen == ["007", (1, 2)]


def test_the_key_follows_all_that_a_result_depends_on(plan_of, tmp_path, monkeypatch):
    def key(text=""):
        return planned_jobs(plan_of(f"records: suite.yaml\n{text}", model="child.yaml"))[0].key

    (tmp_path / "child.yaml").write_text("format: 1\nextends: model.yaml")
    write_suite(tmp_path, {"a": shaking(1, duration=2)})
    keys = [key()]
    assert key("# a comment\nname: Another\ntimeout: 60") == keys[0]
    keys += map(key, ("only: history", "engine: opensees", "design: true", "design: {period: 3}"))
    keys += map(
        key, ("ida: {scales: [1, 2]}", "ida: {scales: [1, 3]}", "set: {isolation.devices.LRB.qd: 46}")
    )
    for records in ("none", "simulated"):  # they decide whether a design must suit the spectrum procedure
        keys.append(planned_jobs(plan_of(f"design: true\nonly: spectrum\nrecords: {records}"))[0].key)
    for line in ("", "\n"):  # the note on an unusual value names its line
        (tmp_path / "odd.yaml").write_text(f"format: 1\nextends: model.yaml\n{line}grid: {{x: [60]}}")
        keys.append(planned_jobs(plan_of(model="odd.yaml"))[0].key)
    for price in (450, 500):
        prices = (LIMA.parent / "prices.yaml").read_text("utf-8").replace("450", str(price))
        (tmp_path / "prices.yaml").write_text(prices, "utf-8")
        keys.append(key("set: {members: {prices: prices.yaml}}"))
    for types in (1, 2):
        write_model(tmp_path, {"format": 1, "types": types}, "sizes.yaml")
        keys.append(key("design: {catalogue: sizes.yaml}"))
    write_model(tmp_path, small(system="concrete_dual"))  # the parent file
    keys.append(key())
    write_suite(tmp_path, {"a": 1.001 * shaking(1, duration=2)})  # the record, under the same name
    keys.append(key())
    monkeypatch.setattr(cache, "PROGRAM", "edited")
    keys.append(key())
    assert len(set(keys)) == len(keys)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vray: {}", "line 3, vray: unknown key 'vray'; did you mean 'vary'"),
        ("vary: {site.zone: 3}", "vary.site.zone: found '3'; expected a list"),
        ("vary: {site.zone: []}", "needs at least 1"),
        ("vary: {sections.C.b: [0,7]}", "0,7 is ambiguous"),
        ("vary: {site.zone: [3, 3]}", "3 is given twice"),
        ("vary: {model: [a.yaml]}", "list the files under `model`"),
        ("vary: {site.zone: [3]}\nset: {site.zone: 4}", "set or varied elsewhere"),
        ("vary: {base.isolator_offset: [1]}\nset: {base.drop: 2}", "set or varied elsewhere"),
        ("vary: {modeling: [{}]}\nset: {modelling: {}}", "set or varied elsewhere"),
        ("vary: {site.zone: [3, 3], case: [1]}", "found 2 mistakes"),
        ("paired: {site.zone: [3, 4], site.soil: [S1]}", "found 1 values; expected 2"),
        ("sample: {count: 5, between: {a: [1, 2]}}", "sample.seed: this value is required"),
        ("sample: {count: 5, seed: 1, between: {a: [1 m, 200 cm]}}", "all in one unit"),
        ("limit: {key: site.zone, checks: a}", "lists no values of 'site.zone'"),
        ("limit: {key: a, checks: a, between: [1, 2], step: 0}", "positive steps"),
        ("ida: {scales: [2, 1]}", "greater than the one before"),
        ("ida: {scales: [1, 2], displacement: 55}", "must be at most 3"),
        ("design: {period: 30}", "line 3, design.period: found '30'; must be at most 10"),
        ("plots: {../up: {x: a, y: b}}", "names a file"),
        (f"vary: {{a: {list(range(400))}, b: {list(range(400))}}}", "160000 cases are more than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_of_the_file_is_named(plan_of, text, message):
    with pytest.raises(isoframe.InputError) as caught:
        plan_of(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"vary": {"site.zon": [3, 4]}}, "did you mean 'zone'"),
        ({"only": "history"}, "needs records"),
        ({"model": lambda: 1 / 0}, "ZeroDivisionError: division by zero .test_plan.py, line"),
        ({"model": lambda: None}, "expected a model"),
        ({"jobs": 0}, "expected 1 or more"),
    ],
)
def test_a_study_with_no_valid_case_is_an_error(tmp_path, keys, message):
    with pytest.raises(isoframe.InputError, match=message):
        isoframe.study(**{"model": write_model(tmp_path)} | keys)


def test_the_thesis_is_896_histories_and_needs_no_download():
    jobs = [planned.job for planned in planned_jobs(read_plan(LIMA / "thesis.yaml"))]
    settings = [job.model.file.analysis for job in jobs]
    assert all(record.simulated for job in jobs for record in job.suite.records)
    assert (
        sum(len(jobs[0].suite.records) * len(each.orientations) * 4 * len(each.bounds) for each in settings)
        == 896
    )


def test_the_rule_of_the_zones_study_gives_the_thesis_its_own_bearing():
    """ED12 of Taipe Hanco (2025), which is in zone 4 on soil S1."""
    measures = list(read_plan(LIMA / "zones.yaml").file.vary["measure"])
    keys = {"set": {"zone": 4, "soil": "S1", "storeys": 12}, "vary": {"measure": measures}}
    plain, *others = files(read_plan(None, {"model": LIMA / "zones_rule.py"} | keys))
    bearing = plain.isolation.devices["LRB"]
    assert (bearing.k2, bearing.qd, bearing.geometry.diameter) == pytest.approx((1195, 105.3, 1.05), rel=0.06)
    slab, beams, tension = others
    assert (slab.base.slab, tension.isolation.allow_tension) == ("shell", True)
    assert beams.sections["edge beam 1"].h == pytest.approx(plain.sections["edge beam 1"].h * 2 / 3)
