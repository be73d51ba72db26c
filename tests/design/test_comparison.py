import functools

import pandas as pd
import pytest

import isoframe
from buildings import FLAT_SITE, model_of, shaking, small, write_suite
from isoframe.errors import InputError
from isoframe.results.comparison import compare

STRONGER = {"code": "none", "spectrum": [[0, 0.5], [20, 0.5]]}
MODELS = {
    "fixed": small(isolation=None),
    "isolated": small(),
    "both": small(analysis={"bounds": ["fixed", "upper"]}),
    "weak": small(isolation=None, site=FLAT_SITE),
    "strong": small(isolation=None, site=STRONGER),
}


@functools.cache
def result(name):
    return isoframe.run(model_of(MODELS[name]), jobs=1)


def compared(*names, bound=None):
    return compare({name: result(name) for name in names}, bound)


def test_a_quarter_more_shaking_is_a_quarter_more_of_everything_but_the_period():
    found = compared("weak", "strong")
    storeys, peak_response = (
        table.query("result == 'strong'") for table in (found.storeys, found.peak_response)
    )
    assert len(storeys) == 5 * 2 * 2
    assert list(storeys["change_pct"]) == pytest.approx([25] * len(storeys))
    assert list(peak_response["change_pct"]) == pytest.approx([0, 0] + [25] * (len(peak_response) - 2))


@pytest.mark.parametrize("bound", [None, "lower"])
def test_isolated_against_fixed_pairs_the_storeys_and_takes_the_worst_bound(bound):
    found = compared("fixed", "isolated", bound=bound)
    shear = found.storeys.query("result == 'isolated' and procedure == 'spectrum' and quantity == 'shear_kN'")
    change = shear.query("direction == 'y'").set_index("level")["change_pct"]
    fixed, isolated = (
        result(name).storeys.query("procedure == 'spectrum' and level == 2") for name in ("fixed", "isolated")
    )
    value = isolated.set_index("bound")["shear_y_kN"][bound or "upper"]
    assert change[2] == pytest.approx(100 * (value / fixed["shear_y_kN"].item() - 1))
    assert pd.isna(change[0])
    assert any("The earthquakes differ" in note for note in found.notes)


def test_a_result_with_its_fixed_base_twin_is_compared_with_that():
    found, summary = compared("both"), result("both").summary["spectrum"]
    row = found.peak_response.query(
        "result == 'both' and procedure == 'spectrum' and quantity == 'base_shear_x_kN'"
    )
    assert found.results == ["both (fixed)", "both"]
    expected = summary["upper"]["base_shear_x_kN"] / summary["fixed"]["base_shear_x_kN"]
    assert row["change_pct"].item() == pytest.approx(100 * (expected - 1))


@pytest.mark.parametrize(
    ("names", "bound", "message"),
    [
        (["isolated"], None, "needs two"),
        (["both"], "lower", "not analysed at the lower"),
        (["both"], "best", "found"),
    ],
)
def test_what_cannot_be_compared(names, bound, message):
    with pytest.raises(InputError, match=message):
        compared(*names, bound=bound)


def test_other_records_under_the_same_names_are_noted(tmp_path):
    model, runs = model_of(MODELS["weak"], analysis={"eccentricity": 0, "orientations": [0]}), {}
    for name, peak in (("first", 4), ("copy", 4), ("stronger", 5)):
        (folder := tmp_path / name).mkdir()
        suite = write_suite(folder, {"a": shaking(duration=2, peak=peak)})
        runs[name] = isoframe.run(model, only="history", records=suite, jobs=1)
    (note,) = (note for note in compare(runs).notes if note.startswith("The records"))
    assert note.startswith("The records of stronger are not those of first")


@pytest.mark.slow
def test_the_command_prints_and_writes_a_folder_but_never_over_a_result(cli, tmp_path):
    for name in ("weak", "strong"):
        result(name).save(tmp_path / name / "run")
    status, output, _ = cli("compare", "weak/run", "strong/run", "--out", "both")
    assert (status, "strong/run, %" in output) == (0, True)
    changes = pd.read_csv("both/storeys.csv").query("result == 'strong/run'")["change_pct"]
    assert list(changes) == pytest.approx([25] * 20, abs=1e-3)
    assert "strong/run, %" in (tmp_path / "both" / "report.html").read_text(encoding="utf-8")
    for arguments, message in (
        (["weak/run", "strong/run", "--out", "weak/run"], "holds the results of a run"),
        (["weak/run", "weak/run"], "named twice"),
        (["weak/run", "weak"], "not a result folder"),
    ):
        status, _, errors = cli("compare", *arguments)
        assert (status, message in errors) == (2, True)
