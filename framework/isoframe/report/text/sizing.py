"""What a design reached, or what stands in its way."""

from collections.abc import Iterator

from isoframe.report.text import digest
from isoframe.sizing.dampers import governing_drift
from isoframe.sizing.region import CATALOGUE
from isoframe.sizing.verified import Verified

_NOT_CHECKS = {
    CATALOGUE: "its sizes; give others with --catalogue, or put flat sliders under light columns",
    "target_period": "the period that was asked for",
    "target_damping": "the damping that was asked for",
}
_ADVICE = {
    "uplift": "To judge the tension by its stress, set isolation.allow_tension to true.",
    "rollout": "Bolted bearings do not roll out: for those, set isolation.allow_tension to true.",
    "linear_": "The code asks for time histories here: name records, or --set records=simulated.",
}


def outcome_lines(verified: Verified) -> Iterator[str]:
    summary = verified.output.summary
    if built := verified.built:
        yield f"Strength {built.strength:.2%} of the weight; post-yield period {built.period:.2f} s."
    if nominal := summary.get("static", {}).get("nominal"):
        yield f"Nominal effective period {nominal['t_m_s']:.2f} s and damping {nominal['beta']:.1%}."
    if design := summary.get("design"):
        shear = f"{design['v_b_kN']:,.0f} kN, {design['v_b_kN'] / summary['weight_kN']:.1%} of the weight"
        yield f"Base shear {shear}; total displacement {design['d_tm_m']:.3f} m."
    procedure = "time histories" if "history" in summary else "spectrum analysis"
    yield f"Drift {governing_drift(verified.output):.5f}, by the {procedure}."
    yield from summary["notes"]
    yield from _conflicts(verified) if verified.conflicts else _passes(verified)


def _passes(verified: Verified) -> Iterator[str]:
    checks = verified.output.summary["checks"]
    passed = sum(check["status"] == "pass" for check in checks)
    yield f"No check fails, and {passed} pass." if passed else "No code check applies to this model."
    for check in (check for check in checks if check["status"] == "not_checked"):
        yield f"  Not checked: {check['title']}; {check['note']}."


def _conflicts(verified: Verified) -> Iterator[str]:
    checks = {check["id"]: check for check in verified.output.summary["checks"]}
    if verified.built:
        yield "NO DESIGN PASSES. In conflict, with the values of the nearest miss:"
    else:
        yield "The dampers meet their target, but THESE CHECKS FAIL:"
    for name in verified.conflicts:
        if check := checks.get(name):
            yield f"  {name}: {check['title']}, {digest.comparison(check)} ({check['clause']})"
        else:
            yield f"  {name}: {_NOT_CHECKS.get(name, 'as the time histories of an earlier design showed')}"
    for start, advice in _ADVICE.items():
        if any(name.startswith(start) for name in verified.conflicts):
            yield advice
