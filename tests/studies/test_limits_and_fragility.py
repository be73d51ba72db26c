import numpy as np
import pytest
from scipy import optimize, stats

from buildings import small
from isoframe.report.plots.studies import limits_plot
from isoframe.studies.fragility import first_crossing, lognormal_fit
from isoframe.studies.gathering import study_tables
from isoframe.studies.job import JobResult, StudyCase
from isoframe.studies.limits import case_sequence, judge, limit_rows
from isoframe.studies.plan import read_plan


def outcome(n, **limits):
    """Each check's demand is n."""
    values = {"slenderness": n / 2}
    for check, limit in limits.items():
        entries = {"status": "pass" if n <= limit else "fail", "demand": n, "limit": limit}
        values |= {f"checks.{check}.{key}": value for key, value in entries.items()}
    return JobResult("ok", values=values)


def searched(respond):
    limit = {"key": "n", "between": [1, 20], "step": 1, "checks": ["a", "b"]}
    plan, cases = read_plan(None, {"model": small, "limit": limit}), {}
    sequence, answer = case_sequence(plan, {}), None
    try:
        while True:
            rank, point = sequence.send(answer)
            answer = respond(point["n"].label)
            cases[rank] = StudyCase({"n": point["n"].label}, answer)
    except StopIteration:
        assert len(cases) <= plan.maximum_cases == 5
        return next(limit_rows(plan, [cases[rank] for rank in sorted(cases)]))[1]


@pytest.mark.parametrize("last", range(1, 20))
def test_bisection_finds_the_last_value_and_the_check_that_fails_first(last):
    row = searched(lambda n: outcome(n, a=last + 0.7, b=last + 0.2))
    assert (row["limit"], row["first_failure"], row["governing"], row["failing"]) == (
        last,
        last + 1,
        "b",
        "a, b",
    )
    assert (row["interpolated"], row["interpolated_slenderness"]) == pytest.approx(
        (last + 0.2, last / 2 + 0.1)
    )


def test_the_ends_of_the_range_are_not_passed_off_as_limits():
    assert searched(lambda n: outcome(n, a=99, b=99))["status"] == "holds_throughout"
    row = searched(lambda n: outcome(n, a=0, b=99))
    assert (row["status"], row["limit"], row["governing"]) == ("fails_at_first", None, "a")


def test_a_case_without_a_result_leaves_the_search_undecided():
    row = searched(lambda n: JobResult("crashed", "no memory") if n == 15 else outcome(n, a=99, b=99))
    assert (row["status"], row["limit"], row["reason"]) == (
        "undecided",
        None,
        "at n = 15, crashed: no memory",
    )


def test_a_check_that_was_not_made_never_holds():
    gap = JobResult(
        "ok", values={"checks.wind.status": "not_checked", "checks.wind.note": "needs wind.shear"}
    )
    assert judge(gap, ["wind"]).undecided == "wind was not checked: it needs wind.shear"
    assert "did you mean 'wind'" in judge(gap, ["wnd"]).undecided


def test_listed_values_give_each_check_its_limit_and_tell_of_a_later_pass():
    plan = read_plan(
        None, {"model": small, "vary": {"n": [1, 2, 3, 4]}, "limit": {"key": "n", "checks": ["a", "b"]}}
    )
    cases = [StudyCase({"n": n}, outcome(n, a=0 if n == 2 else 9, b=3.5)) for n in (1, 2, 3, 4)]
    rows = [(row["checks"], row["limit"], row["reason"]) for _, row in limit_rows(plan, cases)]
    assert rows == [("all", 1, "holds again at 3"), ("a", 1, "holds again at 3"), ("b", 3, None)]


def test_the_chart_tells_limits_from_the_ends_of_the_range():
    keys = {"vary": {"zone": [1, 2, 3], "n": [1, 2, 3]}, "limit": {"key": "n", "checks": "a"}}
    plan = read_plan(None, {"model": small} | keys)
    cases = [
        StudyCase({"zone": z, "n": n}, outcome(n, a=a))
        for z, a in ((1, 9), (2, 2.5), (3, 0))
        for n in (1, 2, 3)
    ]
    lines = limits_plot(study_tables(plan, cases, {})["limits"], ["zone"]).axes[0].lines
    drawn = {line.get_marker(): line.get_xydata().tolist() for line in lines if len(line.get_xdata())}
    assert drawn == {">": [[3, 0]], "o": [[2, 1]], "x": [[1, 2]]}


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ([0.5, 1.5, 3.0], (1.5, True)),
        ([4.0, 5.0, 6.0], (0.25, True)),
        ([0.5, 1.5, 0.9], (1.5, True)),
        ([0.1, 0.2, 0.3], (3.0, False)),
        ([0.1, np.nan, 2.0], (1.0, False)),
    ],
)
def test_a_capacity_is_the_first_crossing(ratios, expected):
    assert first_crossing(np.array([1.0, 2.0, 3.0]), np.array(ratios)) == expected


def test_the_fit_maximises_the_likelihood_of_a_truncated_analysis():
    """The likelihood is written out: a density for each capacity found, and a tail for each that is not."""
    true = 2.0 * np.exp(0.4 * stats.norm.ppf((np.arange(200) + 0.5) / 200))
    reached = true < 2.2

    def surprise(fit):
        law = stats.norm(np.log(fit[0]), fit[1])
        return -law.logpdf(np.log(true[reached])).sum() - (~reached).sum() * law.logsf(np.log(2.2))

    fit = lognormal_fit(np.minimum(true, 2.2), reached)
    assert fit == pytest.approx(optimize.minimize(surprise, (2, 0.4), method="Nelder-Mead").x, rel=1e-3)
    assert fit == pytest.approx((2.0, 0.4), rel=0.02)
    assert np.isnan(lognormal_fit(np.array([1.0, 2.0]), np.array([True, False]))).all()
