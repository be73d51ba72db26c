"""report.html, and the page that shows a model before any analysis."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from isoframe.model.masses import floor_masses
from isoframe.model.mesh import Mesh
from isoframe.report import assumptions, digest
from isoframe.report.captions import CAPTIONS, SECTIONS
from isoframe.report.grid import Grid
from isoframe.report.labels import SERIES
from isoframe.report.page import MOST_COLUMNS, Picture, picture, render
from isoframe.report.plots.building import elevation_figure, plan_figure
from isoframe.report.plots.catalogue import Plots
from isoframe.report.plots.perspective import model_figure
from isoframe.report.rounding import page_wide_grids, rounded
from isoframe.report.scene import scene_of
from isoframe.report.shapes import grid_line
from isoframe.report.tables import presented
from isoframe.report.wording import Wording
from isoframe.results.findings import Findings
from isoframe.results.rebuilt import mesh_from

MOST_ROWS = 250
MODES_LISTED = 6
MOST_PLANS = 12
_PRINTED = (
    "section_design",
    "failing_members",
    "cost",
    "levels",
    "modes",
    "design_bearings",
    "stability",
    "drawings",
)
"""The other tables are folded, and are printed only if the reader opens them."""
_STATUS_ORDER = ("fail", "not_checked", "pass", "not_applicable")


def run_report(findings: Findings, say: Wording) -> str:
    summary, mesh, plots = findings.summary, mesh_from(findings.model_text), Plots(findings, say)
    tables = {name: _listed(name, table) for name, table in findings.tables.items()}
    short = [name for name, table in tables.items() if len(table) <= MOST_ROWS and name not in SERIES]
    grids = {
        name: list(page_wide_grids(presented(say.title(name), tables[name], say), say, MOST_COLUMNS))
        for name in short
    }
    checks = sorted(summary["checks"], key=lambda check: _STATUS_ORDER.index(check["status"]))
    return render(
        "run.html",
        say,
        title=summary["name"],
        summary=summary,
        provenance=findings.provenance,
        verdict=digest.verdict(summary, say),
        description=digest.description(summary, say),
        numbers=list(digest.governing(summary, say)),
        checks=[_check(check, say) for check in checks],
        results=digest.result_tables(summary, say, whole=True),
        records=_records(findings, say),
        pictures={part: list(_pictures(plots, names, findings, say)) for part, names in SECTIONS.items()},
        printed=[each for name in _PRINTED for each in grids.get(name, ())],
        folded={say.title(name): each for name, each in grids.items() if name not in _PRINTED},
        files=[f"{name}.csv" for name in tables if name not in short],
        scene=scene_of(mesh, say, findings.tables),
        **_assumptions(mesh, say, summary.get("values", {})),
    )


def model_page(mesh: Mesh, say: Wording) -> str:
    building, floors = mesh.building, floor_masses(mesh)
    levels = pd.DataFrame(
        [(floor.level, floor.z, floor.weight, *floor.centre) for floor in floors],
        columns=["level", "z_m", "weight_kN", "centre_of_mass_x_m", "centre_of_mass_y_m"],
    )
    # One plan for each entry of the file's storeys, however often it repeats.
    distinct = sorted({level.key: level.number for level in reversed(mesh.free_levels)}.values())[:MOST_PLANS]
    figures = [("model", model_figure(mesh, say))]
    figures += [
        ("plan", plan_figure(mesh, say, distinct[first : first + 2], levels))
        for first in range(0, len(distinct), 2)
    ]
    figures.append(
        ("elevations", elevation_figure(mesh, say, [grid_line(mesh, None, way) for way in (0, 1)]))
    )
    description = say(
        "{storeys} storeys, {members} members and {bearings} bearings. Weight {weight}.",
        storeys=len(building.levels) - 1,
        members=len(mesh.members),
        bearings=len(mesh.bearings),
        weight=say.quantity("weight_kN", levels["weight_kN"].sum()),
    )
    return render(
        "view.html",
        say,
        title=building.model.name,
        description=description,
        scene=scene_of(mesh, say, {}),
        pictures=[picture(figure, *map(say, CAPTIONS[name])) for name, figure in figures],
        levels=rounded(presented(say.title("levels"), levels, say), say),
        **_assumptions(mesh, say, {}),
    )


def _listed(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """The first modes, and those that it takes to reach 90 % of the mass in plan."""
    if name != "modes":
        return table
    before = (
        table[["cumulative_mass_x", "cumulative_mass_y"]].to_numpy() - table[["mass_x", "mass_y"]].to_numpy()
    )
    listed: pd.DataFrame = table[(table["mode"] <= MODES_LISTED) | (before.min(axis=1) < 0.9)]
    return listed


def _assumptions(mesh: Mesh, say: Wording, doubtful: dict[str, Any]) -> dict[str, Any]:
    file = mesh.building.model.file
    tables = [assumptions.settings(file, say), assumptions.properties(file, say)]
    if doubtful:
        values = pd.DataFrame([{"name": name} | each for name, each in doubtful.items()])
        title = say("Values that were not read in the code itself")
        tables.append(rounded(presented(title, values, say), say))
    return {"statements": assumptions.statements(say), "settings": tables}


def _check(check: dict[str, Any], say: Wording) -> dict[str, str]:
    texts = {key: say.sentence(check.get(key, "")) for key in ("title", "clause", "note")}
    texts["formula"] = digest.typeset(say.formula(check.get("formula", "")))
    comparison = digest.typeset(digest.comparison(check, say))
    return texts | {
        "status": check["status"],
        "word": say.term(digest.standing(check)),
        "comparison": comparison,
    }


def _records(findings: Findings, say: Wording) -> Grid | None:
    rows = [
        (each["name"], each["scale_factor"], each["dt_s"], "; ".join(map(say.sentence, each["processing"])))
        for each in findings.provenance.get("records", ())
    ]
    table = pd.DataFrame(rows, columns=["record", "scale_factor", "time_step_s", "processing"])
    return rounded(presented(say("Records"), table, say), say) if rows else None


def _pictures(plots: Plots, names: tuple[str, ...], findings: Findings, say: Wording) -> Iterator[Picture]:
    for name in (name for name in names if name in plots):
        title, caption = map(say, CAPTIONS[name])
        if name != "profiles":
            yield picture(getattr(plots, name)(), title, caption)
            continue
        # Beside the fixed building the isolated one is too small to read, so it comes alone first.
        bounds = list(findings.tables["storeys"]["bound"].unique())
        if "fixed" in bounds and len(bounds) > 1:
            yield picture(plots.profiles(bounds=[each for each in bounds if each != "fixed"]), title, caption)
            title, caption = map(say, CAPTIONS["fixed_base"])
        yield picture(plots.profiles(), title, caption)
