"""The energy balance of a response history."""

from matplotlib.figure import Figure

from isoframe.messages import msg
from isoframe.report.plots.bearings import governing_case
from isoframe.report.plots.declaration import NO_HISTORIES, Declaration
from isoframe.report.plots.sheet import LegendEntries, legend, rows_with, sheet, stroke, title
from isoframe.report.plots.style import BLUE, GREEN, INK, ORANGE, PURPLE, SKY
from isoframe.report.text.labels import BOUND_NAMES
from isoframe.report.text.locale import Locale
from isoframe.results.ordering import OrderedOutput

_TERMS = {"bearings": SKY, "links": PURPLE, "damping": GREEN, "strain": ORANGE, "kinetic": BLUE}


@Declaration(
    "energy",
    "building",
    msg("Energy balance"),
    msg(
        "In motion relative to the ground. The areas are found apart from the input, and should add up to it."
    ),
    needs={"energy": NO_HISTORIES, "histories": NO_HISTORIES},
)
def energy_figure(output: OrderedOutput, locale: Locale, record: str | None, bound: str | None) -> Figure:
    worst_record, worst_bound = governing_case(output)
    record, bound = worst_record if record is None else record, bound or worst_bound
    rows = rows_with(rows_with(output.tables["energy"], "record", record), "bound", bound)
    unit, factor = locale.unit("kN·m")
    terms = {name: colour for name, colour in _TERMS.items() if rows[f"{name}_kNm"].any()}
    figure, (panel,) = sheet(1, 1, 3.0)
    stacked = [rows[f"{name}_kNm"] * factor for name in terms]
    areas = panel.stackplot(rows.time_s, *stacked, colors=list(terms.values()), linewidth=0) if terms else []
    panel.plot(rows.time_s, rows.input_kNm * factor, color=INK, linewidth=0.8)
    panel.set(xlabel=locale.heading("time_s"), ylabel=f"{locale('Energy')} ({unit})", ylim=(0, None))
    panel.margins(x=0)
    title(panel, f"{locale.record(record)}; {locale(BOUND_NAMES[bound]).lower()}")
    entries: LegendEntries = [(area, locale.heading(name)) for area, name in zip(areas, terms, strict=True)]
    legend(figure, [(stroke(color=INK, linewidth=0.8), locale.heading("input")), *entries])
    return figure
