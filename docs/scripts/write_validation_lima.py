"""Rewrite the tables and the figure of validation-lima.md from a run of the thesis's buildings.

    python docs/scripts/write_validation_lima.py [RESULTS]

Without the folder of an earlier `isoframe study models/lima/thesis.yaml`, it runs that study.
"""

import re
import sys
from pathlib import Path

import pandas as pd

import isoframe
from isoframe.report.plots.style import BLUE, INK, VERMILION, new_figure, png
from isoframe.report.text.locale import number

DOCS = Path(__file__).parents[1]
LIMA = DOCS.parent / "models" / "lima"
PICTURE = "images/validation-lima.png"
PUBLISHED = pd.read_csv(LIMA / "published.csv", comment="#", index_col=0, encoding="utf-8")

REASONS = ("weight", "concrete", "rigid", "base", "ed24", "beams", "link", "records", "interior", "product")
"""The reasons for the differences, in the order in which the page numbers them."""
TALL = ("ED15", "ED18", "ED21", "ED24")


def quantities(cases):
    """Yield the published column, its title, the tolerance, our values, and the known reasons by building."""
    everywhere = dict.fromkeys(cases.index, ())
    rigid = {"ED15": ("rigid",), "ED21": ("rigid",)}
    yield "seismic_weight_kN", "Seismic weight (kN)", 0.04, cases["weight_kN"], {"ED3": ("weight",)}
    fixed, isolated = (cases[f"modal.{bound}.periods_s.0"] for bound in ("fixed", "nominal"))
    yield "fixed_base_period_s", "Fixed-base period (s)", 0.04, fixed, {"ED6": ("concrete",)}
    yield "isolated_period_s", "First period, nominal (s)", 0.04, isolated, rigid
    for bound in ("lower", "upper"):
        for key, title, tolerance in (("t_m_s", "TM (s)", 0.02), ("v_b_kN", "Vb (kN)", 0.01)):
            yield f"{bound}_{key}", f"Static {title}, {bound}", tolerance, cases[f"static.{bound}.{key}"], {}
    restoring = 100 * cases["static.lower.restoring_force_ratio"]
    yield "lower_restoring_pct", "Restoring force (% of W)", 0.04, restoring, {}
    for procedure in ("spectrum", "history"):
        upper = cases.filter(like=f"{procedure}.upper.").rename(columns=lambda name: name.split(".")[-1])
        displacement, is_history = cases[f"{procedure}.lower.bearing_displacement_m"], procedure == "history"
        records = dict.fromkeys(cases.index, ("records",))
        forces, displacements = (
            (records, records) if is_history else (rigid, everywhere | dict.fromkeys(TALL, ("base",)))
        )
        minimum = dict.fromkeys(cases.index, ("beams",))
        minimum |= dict.fromkeys(TALL, ("beams", "link")) if is_history else {"ED24": ("ed24",)}
        maximum = dict.fromkeys(cases.index, ("interior",) if is_history else ()) | {
            "ED24": ("records" if is_history else "ed24",)
        }
        moments = {name: (*reasons, "product") for name, reasons in displacements.items()}
        for key, title, tolerance, ours, reasons in (
            ("base_shear_kN", "base shear (kN)", 0.15, upper["base_shear_x_kN"], forces),
            ("overturning_MNm", "overturning (MN·m)", 0.15, upper["overturning_kNm"] / 1e3, forces),
            ("overturning_factor", "overturning factor", 0.15, upper["overturning_factor"], forces),
            ("d_tm_m", "DTM (m)", 0.15, displacement, displacements),
            ("p_max_kN", "Pmax (kN)", 0.04, upper["p_max_kN"], maximum),
            ("p_min_kN", "Pmin (kN)", 0.15, upper["p_min_kN"], minimum),
            ("p_delta_kNm", "P-delta moment (kN·m)", 0.15, upper["p_max_kN"] * displacement / 2, moments),
        ):
            yield f"{procedure}_{key}", f"{procedure.capitalize()} {title}", tolerance, ours, reasons


def comparison(cases):
    """Return the table's rows, and the number of misses."""
    rows, misses = [], 0
    for key, title, tolerance, ours, reasons in quantities(cases):
        ratios = []
        for name, ratio in (ours / PUBLISHED[key]).items():
            text = f"{ratio:.2f}" if 0 < ratio < 100 else "other sign" if ratio < 0 else "over 100"
            if abs(ratio - 1) > tolerance:
                marks = ", ".join(str(REASONS.index(each) + 1) for each in reasons.get(name, ()))
                text, misses = f"**{text}** ({marks or 'not explained'})", misses + 1
            ratios.append(text)
        rows.append([f"**{title}**", "thesis", *map(number, PUBLISHED[key])])
        rows += [["", "ours", *map(number, ours)], ["", f"ratio, ±{tolerance:.0%}", *ratios]]
    return rows, misses


def reach(cases, holds):
    """Return the last building before the first that fails."""
    passed = holds.cummin()
    if not passed.any():
        return f"none: {cases.index[0]} fails"
    last = cases.index[passed.sum() - 1]
    return f"{cases['slenderness'][last]:.2f} ({last}){', the tallest' if passed.all() else ''}"


def limits(cases):
    def ours(check):
        """Compare with the limit itself: another check or a limit of the method may change the status."""
        demand, limit = (cases[f"checks.{check}.{part}"] for part in ("demand", "limit"))
        return reach(cases, demand <= limit if check.startswith(("drift", "tension")) else demand >= limit)

    throughout = "does not govern"
    return [
        [
            "No tension, response history",
            reach(cases, PUBLISHED["history_p_min_kN"] >= 0),
            ours("uplift_history"),
        ],
        ["No tension, spectrum", reach(cases, PUBLISHED["spectrum_p_min_kN"] >= 0), ours("uplift_spectrum")],
        ["Tension within 3·G", "", ours("tension_stress")],
        [
            "Restoring force, static",
            reach(cases, PUBLISHED["lower_restoring_pct"] >= 2.5),
            ours("restoring_force"),
        ],
        ["Drift, response history", throughout, ours("drift_history")],
        ["Drift, spectrum", throughout, ours("drift_spectrum")],
        ["Overturning", throughout, ours("overturning")],
        ["Buckling, displaced", throughout, ours("buckling_displaced")],
    ]


def picture(cases):
    ours = {key: (title, values) for key, title, _, values, _ in quantities(cases)}
    figure, panels = new_figure(2, 3, (10, 5.5), sharex=True)
    keys = ("base_shear_kN", "overturning_factor", "d_tm_m", "p_max_kN", "p_min_kN", "p_delta_kNm")
    for panel, key in zip(panels, keys, strict=True):
        for procedure, colour in (("spectrum", BLUE), ("history", VERMILION)):
            title, values = ours[f"{procedure}_{key}"]
            panel.plot(cases["slenderness"], values, color=colour, label=f"ours, {procedure}")
            published = PUBLISHED["slenderness"], PUBLISHED[f"{procedure}_{key}"]
            panel.plot(*published, "o", color=colour, fillstyle="none", label=f"thesis, {procedure}")
        panel.axhline(0, color=INK, linewidth=0.6)
        panel.set_title(title.split(" ", 1)[1], fontsize=10)
    for panel in panels[3:]:
        panel.set_xlabel("Slenderness")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return png(figure)


def table(headings, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, ["---"] * len(headings), *rows])


def generated(cases):
    """Return the text that goes between each pair of marks in the page."""
    rows, misses = comparison(cases)
    restoring = 100 * cases.filter(regex="^(spectrum|history).*restoring").min(axis=None)
    return {
        "limits": table(["Maximum slenderness for", "Thesis", "Ours"], limits(cases))
        + "\n\nThe restoring force is checked at the static DM. At the smaller displacements of the dynamic "
        f"analyses, it is as low as {restoring:.1f} %.",
        "values": f"Of {len(rows) // 3 * len(cases)} values, {misses} are outside their tolerance. "
        f"They are in bold, with the numbers of their reasons.\n\n{table(['', '', *cases.index], rows)}",
    }


if __name__ == "__main__":
    if len(sys.argv) > 1:
        cases = pd.read_csv(Path(sys.argv[1]) / "cases.csv")
    else:
        cases = isoframe.study(LIMA / "thesis.yaml").cases
    cases = cases.set_index("name")
    if list(cases.index) != list(PUBLISHED.index) or set(cases["status"]) != {"ok"}:
        sys.exit("These are not the complete results of models/lima/thesis.yaml.")
    if not cases["records.simulated"].all():
        sys.exit("The page says that the records are simulated.")
    (DOCS / PICTURE).write_bytes(picture(cases))
    page, blocks = DOCS / "validation-lima.md", generated(cases)
    text = re.sub(
        r"(<!-- generated: (\w+) -->).*?(<!-- end -->)",
        lambda found: "\n\n".join((found[1], blocks[found[2]], found[3])),
        page.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    page.write_text(text, encoding="utf-8", newline="\n")
