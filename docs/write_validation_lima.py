"""Writes validation-lima.md from a run of the thesis: `python docs/write_validation_lima.py [RESULTS]`.

Without the folder of an earlier `isoframe study models/lima/thesis.yaml`, it runs that study. The section
on tension has runs of its own.
"""

# ruff: noqa: E501 (prose)

import json
import sys
from pathlib import Path

import pandas as pd
from lima_tension import section, table

import isoframe
from isoframe.report.plots.style import BLUE, INK, VERMILION, new_figure, png
from isoframe.report.text.locale import number

DOCS = Path(__file__).parent
LIMA = DOCS.parent / "models" / "lima"
PICTURE = "images/validation-lima.png"
PUBLISHED = pd.read_csv(LIMA / "published.csv", comment="#", index_col=0, encoding="utf-8")

REASONS = {
    "weight": "The printed weight of ED3 is not the 40,734 kN that the thesis's own static design uses.",
    "concrete": "The thesis gives no concrete strength. ED6's period fits 210 kgf/cm², and the other seven fit "
    "the 280 that is assumed for all.",
    "rigid": "The thesis's modal periods of ED15 and ED21 are those of a rigid building on its bearings. The "
    "frame lengthens the period, and so lowers the forces.",
    "base": "The thesis iterates on a displacement that is larger than a flexible building shows at its base. "
    "Ours is that of the bearings, and falls as the frame takes a larger share.",
    "ed24": "Cause not found. The thesis's table of ED24's bearings has errors: the signs of Pmin are swapped "
    "between edge and interior bearings, and one Pmax is a tenth of its value.",
    "beams": "The corner bearings: see [why the tension differs](#why-the-tension-differs).",
    "link": "The thesis models each bearing as a link with a tenth of the vertical stiffness beside a gap, and "
    "for ED15 to ED24 it read that link alone: its compressions there are a tenth of the true force. Its "
    "vertical stiffness, which sets the tension after lift-off, is not given. How much of the difference "
    "these explain is not known.",
    "records": "Other records, matched to the same spectrum. Our displacement is the largest in any direction, "
    "with both components matched in full.",
    "interior": "The thesis's histories appear to take the vertical earthquake on the live load too: its Pmax is 1.5875·(D + L), "
    "within 1 %, in these four. E.031 has 1.25·(D + L) + 0.3375·D, as the thesis's spectrum analysis and both of ours do.",
    "product": "The thesis's moments imply a displacement, 2·M/Pmax, that is {} to {} times the DTM that it lists.",
}
TALL = ("ED15", "ED18", "ED21", "ED24")


def quantities(cases):
    """The published column, its title, the tolerance, our values, and the known reasons by building."""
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
        sway, is_excited = cases[f"{procedure}.lower.bearing_displacement_m"], procedure == "history"
        records = dict.fromkeys(cases.index, ("records",))
        forces, sways = (
            (records, records) if is_excited else (rigid, everywhere | dict.fromkeys(TALL, ("base",)))
        )
        least = dict.fromkeys(cases.index, ("beams",))
        least |= dict.fromkeys(TALL, ("beams", "link")) if is_excited else {"ED24": ("ed24",)}
        greatest = dict.fromkeys(cases.index, ("interior",) if is_excited else ()) | {
            "ED24": ("records" if is_excited else "ed24",)
        }
        moments = {name: (*reasons, "product") for name, reasons in sways.items()}
        for key, title, tolerance, ours, reasons in (
            ("base_shear_kN", "base shear (kN)", 0.15, upper["base_shear_x_kN"], forces),
            ("overturning_MNm", "overturning (MN·m)", 0.15, upper["overturning_kNm"] / 1e3, forces),
            ("overturning_factor", "overturning factor", 0.15, upper["overturning_factor"], forces),
            ("d_tm_m", "DTM (m)", 0.15, sway, sways),
            ("p_max_kN", "Pmax (kN)", 0.04, upper["p_max_kN"], greatest),
            ("p_min_kN", "Pmin (kN)", 0.15, upper["p_min_kN"], least),
            ("p_delta_kNm", "P-delta moment (kN·m)", 0.15, upper["p_max_kN"] * sway / 2, moments),
        ):
            yield f"{procedure}_{key}", f"{procedure.capitalize()} {title}", tolerance, ours, reasons


def comparison(cases):
    """The table's rows, and the number of misses."""
    rows, misses = [], 0
    for key, title, tolerance, ours, reasons in quantities(cases):
        ratios = []
        for name, ratio in (ours / PUBLISHED[key]).items():
            text = f"{ratio:.2f}" if 0 < ratio < 100 else "other sign" if ratio < 0 else "over 100"
            if abs(ratio - 1) > tolerance:
                marks = ", ".join(str(list(REASONS).index(each) + 1) for each in reasons.get(name, ()))
                text, misses = f"**{text}** ({marks or 'not explained'})", misses + 1
            ratios.append(text)
        rows.append([f"**{title}**", "thesis", *map(number, PUBLISHED[key])])
        rows += [["", "ours", *map(number, ours)], ["", f"ratio, ±{tolerance:.0%}", *ratios]]
    return rows, misses


def reach(cases, holds):
    """The last building before the first that fails."""
    passed = holds.cummin()
    if not passed.any():
        return f"none: {cases.index[0]} fails"
    last = cases.index[passed.sum() - 1]
    return f"{cases['slenderness'][last]:.2f} ({last}){', the tallest' if passed.all() else ''}"


def limits(cases):
    def ours(check):
        """By the limit itself, which another check or a limit of the method may leave aside."""
        demand, limit = (cases[f"checks.{check}.{part}"] for part in ("demand", "limit"))
        return reach(cases, demand <= limit if check.startswith(("drift", "tension")) else demand >= limit)

    throughout = "does not govern"
    return [
        [
            "No tension, time history",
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
        ["Drift, time history", throughout, ours("drift_history")],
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


def page(cases, provenance):
    rows, misses = comparison(cases)
    implied = pd.concat(
        2 * PUBLISHED[f"{name}_p_delta_kNm"] / PUBLISHED[f"{name}_p_max_kN"] / PUBLISHED[f"{name}_d_tm_m"]
        for name in ("spectrum", "history")
    )
    ends = f"{implied.min():.2f}", f"{implied.max():.2f}"
    reasons = "\n".join(f"{n}. {text.format(*ends)}" for n, text in enumerate(REASONS.values(), start=1))
    kind = "**simulated, not the thesis's**" if cases["records.simulated"].any() else "recorded"
    holds = cases["checks.uplift_history.status"] == "pass"
    agrees = reach(cases, holds) == reach(cases, PUBLISHED["history_p_min_kN"] >= 0)
    restoring = 100 * cases.filter(regex="^(spectrum|history).*restoring").min(axis=None)
    corner = cases["history.upper.p_min_kN"]
    return f"""# Validation: the Lima slenderness thesis

J. L. Taipe Hanco, *Efecto de la esbeltez sobre la seguridad sísmica de edificios aislados en Lima*, master's thesis,
Pontificia Universidad Católica del Perú, 2025: eight buildings of 3 to 24 storeys, in ETABS, under E.031.

```sh
isoframe study models/lima/thesis.yaml
python docs/write_validation_lima.py results/thesis   # writes this page
```

Written from a run of isoframe {provenance["versions"]["isoframe"]}. The records are {kind}:
{cases["records.names"].iloc[0].replace(";", ",")}.
All eight models share one set of assumptions for what the thesis leaves out, in `models/lima/common.yaml`.

## The slenderness limit

The thesis finds 1.78 (ED12), where tension begins while the restoring force forbids a longer period. That rests on a
margin of 2 kN in a corner bearing. **isoframe {"reproduces" if agrees else "does not reproduce"} that limit.** Under the
time histories its least bearing load is {number(corner["ED3"])} kN in ED3 and {number(corner["ED12"])} kN in ED12.
Most of the difference comes from [beams that the thesis does not list](#why-the-tension-differs).

{table(["Greatest slenderness for", "Thesis", "Ours"], limits(cases))}

Our rows take the design values, with the bearing loads raised to the minimum shear.
Tension within 3·G is another criterion than the thesis's.
Our drift is that of the worst corner, with accidental torsion. The thesis's drifts are not among the figures compared
here, so the cause of that difference is not established. The restoring force is judged at the static DM; at the
smaller displacements of the dynamic analyses it is as low as {restoring:.1f} %.

![Published values and ours, against slenderness]({PICTURE})

{section()}
## Value by value

Values are as analysed, before the code's minimums. Forces are those of the upper bound, and displacements those of the lower. The P-delta moment is Pmax·DTM/2 from both.
Of {len(rows) // 3 * len(cases)} values, {misses} are outside their tolerance. They are in bold, with the numbers of their reasons.

{table(["", "", *cases.index], rows)}

## Reasons for the misses

{reasons}
"""


if __name__ == "__main__":
    if len(sys.argv) > 1:
        cases = pd.read_csv(Path(sys.argv[1]) / "cases.csv")
        provenance = json.loads((Path(sys.argv[1]) / "provenance.json").read_bytes())
    else:
        result = isoframe.study(LIMA / "thesis.yaml")
        cases, provenance = result.cases, result.provenance
    cases = cases.set_index("name")
    if list(cases.index) != list(PUBLISHED.index) or set(cases["status"]) != {"ok"}:
        sys.exit("These are not the complete results of models/lima/thesis.yaml.")
    (DOCS / PICTURE).parent.mkdir(exist_ok=True)
    (DOCS / PICTURE).write_bytes(picture(cases))
    (DOCS / "validation-lima.md").write_text(page(cases, provenance), encoding="utf-8", newline="\n")
