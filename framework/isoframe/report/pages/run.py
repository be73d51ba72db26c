"""report.html, and the page that shows a model before any analysis."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from isoframe.model.masses import floor_masses
from isoframe.model.mesh import Mesh
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.report.pages.page import MOST_COLUMNS, Picture, picture, render
from isoframe.report.plots.building import elevation_figure, plan_figure
from isoframe.report.plots.catalogue import Plots
from isoframe.report.plots.perspective import model_figure
from isoframe.report.plots.scene import scene_of
from isoframe.report.plots.shapes import grid_line
from isoframe.report.text import assumptions, digest
from isoframe.report.text.captions import CAPTIONS, SECTIONS
from isoframe.report.text.labels import SERIES
from isoframe.report.text.locale import Locale
from isoframe.report.text.rounding import page_wide_grids, rounded
from isoframe.report.text.tables import presented
from isoframe.report.text.text_table import TextTable
from isoframe.results.output import RunOutput
from isoframe.results.rebuilt import mesh_from, model_from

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


def run_report(output: RunOutput, locale: Locale) -> str:
    summary, mesh, plots = output.summary, mesh_from(output.model_text), Plots(output, locale)
    tables = {name: _listed(name, table) for name, table in output.tables.items()}
    short = [name for name, table in tables.items() if len(table) <= MOST_ROWS and name not in SERIES]
    grids = {
        name: list(page_wide_grids(presented(locale.title(name), tables[name], locale), locale, MOST_COLUMNS))
        for name in short
    }
    checks = sorted(summary["checks"], key=lambda check: _STATUS_ORDER.index(check["status"]))
    return render(
        "run.html",
        locale,
        title=summary["name"],
        summary=summary,
        provenance=output.provenance,
        verdict=digest.verdict(summary, locale),
        description=digest.description(summary, locale),
        numbers=list(digest.governing(summary, locale)),
        checks=[_check(check, locale) for check in checks],
        results=digest.result_tables(summary, locale, whole=True),
        records=_records(output, locale),
        pictures={part: list(_pictures(plots, names, output, locale)) for part, names in SECTIONS.items()},
        printed=[each for name in _PRINTED for each in grids.get(name, ())],
        folded={locale.title(name): each for name, each in grids.items() if name not in _PRINTED},
        files=[f"{name}.csv" for name in tables if name not in short],
        scene=scene_of(mesh, locale, output.tables),
        **_assumptions(model_from(output.model_text).file, locale, summary.get("values", {})),
    )


def model_page(file: ModelFile, mesh: Mesh, locale: Locale) -> str:
    building, floors = mesh.building, floor_masses(mesh)
    levels = pd.DataFrame(
        [(floor.level, floor.z, floor.weight, *floor.centre) for floor in floors],
        columns=["level", "z_m", "weight_kN", "centre_of_mass_x_m", "centre_of_mass_y_m"],
    )
    # One plan for each entry of the file's storeys, however often it repeats.
    distinct = sorted({level.place(): level.number for level in reversed(mesh.free_levels)}.values())[
        :MOST_PLANS
    ]
    figures = [("model", model_figure(mesh, locale))]
    figures += [
        ("plan", plan_figure(mesh, locale, distinct[first : first + 2], levels))
        for first in range(0, len(distinct), 2)
    ]
    figures.append(
        ("elevations", elevation_figure(mesh, locale, [grid_line(mesh, None, way) for way in (0, 1)]))
    )
    description = locale(
        "{storeys} storeys, {members} members and {bearings} bearings. Weight {weight}.",
        storeys=len(building.levels) - 1,
        members=len(mesh.members),
        bearings=len(mesh.bearings),
        weight=locale.quantity("weight_kN", levels["weight_kN"].sum()),
    )
    return render(
        "view.html",
        locale,
        title=building.name,
        description=description,
        scene=scene_of(mesh, locale, {}),
        pictures=[picture(figure, *map(locale, CAPTIONS[name])) for name, figure in figures],
        levels=rounded(presented(locale.title("levels"), levels, locale), locale),
        **_assumptions(file, locale, {}),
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


def _assumptions(file: ModelFile, locale: Locale, doubtful: dict[str, Any]) -> dict[str, Any]:
    tables = [assumptions.settings(file, locale), assumptions.properties(file, locale)]
    if doubtful:
        values = pd.DataFrame([{"name": name} | each for name, each in doubtful.items()])
        title = locale("Values that were not read in the code itself")
        tables.append(rounded(presented(title, values, locale), locale))
    return {"statements": assumptions.statements(locale), "settings": tables}


def _check(check: dict[str, Any], locale: Locale) -> dict[str, str]:
    texts = {key: locale(check.get(key, "")) for key in ("title", "clause", "note")}
    texts["formula"] = digest.typeset(locale(check.get("formula", "")))
    comparison = digest.typeset(digest.comparison(check, locale))
    return texts | {
        "status": check["status"],
        "word": locale.term(digest.outcome_category(check)),
        "comparison": comparison,
    }


def _records(output: RunOutput, locale: Locale) -> TextTable | None:
    rows = [
        (each["name"], each["scale_factor"], each["dt_s"], "; ".join(map(locale, each["processing"])))
        for each in output.provenance.get("records", ())
    ]
    table = pd.DataFrame(rows, columns=["record", "scale_factor", "time_step_s", "processing"])
    return rounded(presented(locale("Records"), table, locale), locale) if rows else None


def _pictures(plots: Plots, names: tuple[str, ...], output: RunOutput, locale: Locale) -> Iterator[Picture]:
    for name in (name for name in names if name in plots):
        title, caption = map(locale, CAPTIONS[name])
        if name != "profiles":
            yield picture(getattr(plots, name)(), title, caption)
            continue
        # Beside the fixed building the isolated one is too small to read, so it comes alone first.
        bounds = list(output.tables["storeys"]["bound"].unique())
        if "fixed" in bounds and len(bounds) > 1:
            yield picture(plots.profiles(bounds=[each for each in bounds if each != "fixed"]), title, caption)
            title, caption = map(locale, CAPTIONS["fixed_base"])
        yield picture(plots.profiles(), title, caption)
