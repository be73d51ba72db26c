"""The verdict and the governing numbers, as text. The terminal and the report show the same."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any

from isoframe.checks import check as notes
from isoframe.report.text.labels import PROCEDURE_NAMES
from isoframe.report.text.locale import ENGLISH, Locale
from isoframe.report.text.text_table import TextTable, named_rows
from isoframe.results.cost_comparison import SHOWN

Summary = Mapping[str, Any]

_STATIC = ("t_m_s", "k_eff_kN_m", "beta", "d_m_m", "d_tm_m", "v_b_kN", "v_s_kN")
_BUILDING = (
    "base_shear_x_kN",
    "base_shear_y_kN",
    "roof_displacement_x_m",
    "roof_displacement_y_m",
    "max_drift",
    "max_acceleration_g",
    "overturning_factor",
    "wall_share_x",
    "wall_share_y",
    "damper_force_kN",
    "damper_stroke_m",
    "moat_force_kN",
    "restrainer_force_kN",
)
_BEARINGS = ("bearing_displacement_m", "p_max_kN", "p_min_kN", "uplift_m", "p_delta_kNm")
_GOVERNING = ("d_tm_m", "max_drift", "v_b_kN", "v_s_kN", "p_max_kN", "p_min_kN")
_GOVERNING_FIXED = ("base_shear_x_kN", "base_shear_y_kN", "displacement_m", "r_x", "r_y")
_OUTCOMES = {
    notes.RAISED: "raised",
    notes.ALLOWED: "allowed",
    notes.HISTORY_REQUIRED: "needs_history",
    notes.DYNAMIC_REQUIRED: "needs_dynamic",
    **dict.fromkeys((notes.SUPERSEDED, notes.HISTORY_GOVERNS, notes.OTHER_DRIFT), "superseded"),
}


def outcome_category(check: Mapping[str, Any]) -> str:
    """Return a check's status or, where an unmet limit is no failure, what happens in its place."""
    if check["status"] != "not_applicable":
        return str(check["status"])
    return _OUTCOMES.get(check.get("note", "").partition("; ")[0], "not_applicable")


def verdict(summary: Summary, locale: Locale = ENGLISH) -> str:
    """Return how many checks pass or fail, and how many could not be made."""
    counts = Counter(check["status"] for check in summary["checks"])
    omitted = (
        locale("; {count} could not be checked", count=counts["not_checked"]) if counts["not_checked"] else ""
    )
    if counts["fail"]:
        return (
            locale(
                "Fails {count} of {made} checks", count=counts["fail"], made=counts["fail"] + counts["pass"]
            )
            + omitted
        )
    if counts["pass"]:
        return locale("Passes {count} checks", count=counts["pass"]) + omitted
    return locale("Analysis only: no code checks were made")


def description(summary: Summary, locale: Locale = ENGLISH) -> str:
    """Return a line with the building's weight, slenderness and period, and its earthquake."""
    return locale(
        "Weight {weight}, slenderness {slenderness}, fixed-base period {period}. Earthquake: {earthquake}.",
        weight=locale.quantity("weight_kN", summary["weight_kN"]),
        slenderness=f"{summary['slenderness']:.2f}",
        period=locale.quantity("period_s", summary["modal"]["fixed"]["periods_s"][0]),
        earthquake=locale(summary["earthquake"]),
    )


def comparison(check: Mapping[str, Any], locale: Locale = ENGLISH) -> str:
    """Return a true statement such as `0.0031 <= 0.0035`, with more digits if three hide the difference."""
    demand, limit = check["demand"], check["limit"]
    if demand is None or limit is None:
        return ""
    unit, factor = locale.unit(check["unit"])
    shown = locale.number(demand * factor), locale.number(limit * factor)
    if shown[0] == shown[1] and demand != limit:
        shown = f"{demand * factor:.6g}", f"{limit * factor:.6g}"
    holds, opposite = {
        "<=": (demand <= limit, ">"),
        ">=": (demand >= limit, "<"),
        ">": (demand > limit, "<="),
        "<": (demand < limit, ">="),
    }[check["relation"]]
    return f"{shown[0]} {check['relation'] if holds else opposite} {shown[1]} {unit}".strip()


def typeset(text: str) -> str:
    """Return the text with the signs ≤ and ≥, which a page has and an old console lacks."""
    return text.replace("<=", "≤").replace(">=", "≥")


def governing(summary: Summary, locale: Locale) -> Iterator[tuple[str, str, str]]:
    """Yield the name, the value and the source of each governing result."""
    isolated = "nominal" in summary["modal"]
    if periods := [each["t_m_s"] for each in summary.get("static", {}).values() if "t_m_s" in each]:
        span = dict.fromkeys(map(locale.number, (min(periods), max(periods))))
        yield locale.label("t_m_s"), f"{' – '.join(span)} s", locale("over the bounds")
    else:
        period = summary["modal"]["fixed"]["periods_s"][0]
        yield locale.heading("period"), locale.quantity("period_s", period), locale("first mode")
    values = design_values(summary)
    design = {key: values[key] for key in _GOVERNING + _GOVERNING_FIXED if key in values}
    for key, value in design.items():
        yield locale.label(key), locale.quantity(key, value), locale("design value")
    for procedure in ("history", "spectrum", "static"):
        cases = [
            each for bound, each in summary.get(procedure, {}).items() if bound != "fixed" or not isolated
        ]
        keys = ["max_acceleration_g"]
        if not design:
            keys += ["max_drift", "base_shear_x_kN", "base_shear_y_kN", *_BEARINGS[:3] * isolated]
        for key in (key for key in keys if cases and all(key in each for each in cases)):
            worst = (min if key == "p_min_kN" else max)(each[key] for each in cases)
            yield locale.label(key), locale.quantity(key, worst), locale(PROCEDURE_NAMES[procedure]).lower()
        if cases:
            return


def result_tables(summary: Summary, locale: Locale = ENGLISH, *, whole: bool = False) -> list[TextTable]:
    """Return the tables of the summary. `whole` gives every value of the procedures, not the main ones."""
    periods = [
        [f"{locale('Mode')} {mode + 1}", *(_period(each, mode, locale) for each in summary["modal"].values())]
        for mode in range(3)
    ]
    tables = [named_rows(locale("Periods (s)"), list(map(locale.term, summary["modal"])), periods)]
    simulated = f", {locale('simulated records')}" if summary.get("records", {}).get("simulated") else ""
    isolated = summary["modal"].keys() - {"fixed"} if "nominal" in summary["modal"] else set()
    keys: Sequence[str]
    for procedure, name, keys in (
        ("static", locale("Static procedure"), _STATIC if isolated else _BUILDING),
        ("spectrum", locale("Response spectrum"), _BUILDING + _BEARINGS),
        ("history", locale("Time history, mean of the pairs") + simulated, _BUILDING + _BEARINGS),
    ):
        if by_bound := summary.get(procedure):
            every = list(dict.fromkeys(key for each in by_bound.values() for key in each))
            tables.append(_by_bound(name, by_bound, every if whole else keys, isolated, locale))
        if whole and (design_level := summary.get("design_earthquake", {}).get(procedure)):
            title = f"{name}; {locale('design earthquake')}"
            tables.append(_by_bound(title, design_level, _BUILDING + _BEARINGS, isolated, locale))
    if design := design_values(summary):
        sources = locale(" and ").join(map(locale.term, design.get("procedures", ())))
        cells = [[locale.heading(key), _cell(key, value, locale)] for key, value in design.items()]
        name = locale("Design values") + f" ({sources})" * bool(sources)
        tables.append(named_rows(name, [locale("Value")], [row for row in cells if row[1]]))
    if cost := summary.get("cost"):
        titles = locale("Concrete members"), f"{locale('Cost')}, {locale(cost['currency'])}"
        for title, (part, keys) in zip(titles, SHOWN.items(), strict=True):
            cells = [[locale.heading(key), _cell(key, summary[part][key], locale)] for key in keys]
            tables.append(named_rows(title, [locale("Value")], cells))
    return tables


def design_values(summary: Summary) -> Summary:
    """Return the summary's code-level forces and displacements, whether isolated or on a fixed base."""
    design: Summary = summary.get("design") or summary.get("fixed_base", {})
    return design


def _period(modal: Mapping[str, list[float]], mode: int, locale: Locale) -> str:
    return locale.number(modal["periods_s"][mode]) if mode < len(modal["periods_s"]) else ""


def _cell(key: str, value: object, locale: Locale) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return ""
    return locale.number(value * locale.factor(key))


def _by_bound(
    title: str, by_bound: Summary, keys: Sequence[str], isolated: Container[str], locale: Locale
) -> TextTable:
    def cell(bound: str, key: str) -> str:
        is_of_isolators = key in _BEARINGS or key.startswith(("p_delta", "residual"))
        return (
            "" if is_of_isolators and bound not in isolated else _cell(key, by_bound[bound].get(key), locale)
        )

    cells = [[locale.heading(key), *(cell(bound, key) for bound in by_bound)] for key in keys]
    return named_rows(title, list(map(locale.term, by_bound)), [row for row in cells if any(row[1:])])
