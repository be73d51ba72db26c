"""Where the earthquake's energy goes."""

from matplotlib.figure import Figure

from isoframe.report.labels import BOUND_NAMES
from isoframe.report.plots.bearings import governing_case
from isoframe.report.plots.sheet import Key, legend, rows_with, sheet, stroke, table_of, title
from isoframe.report.style import BLUE, GREEN, INK, ORANGE, PURPLE, SKY
from isoframe.report.wording import Wording
from isoframe.results.findings import Findings

_TERMS = {"bearings": SKY, "links": PURPLE, "damping": GREEN, "strain": ORANGE, "kinetic": BLUE}


def energy_figure(findings: Findings, say: Wording, record: str | None, bound: str | None) -> Figure:
    worst_record, worst_bound = governing_case(findings)
    record, bound = worst_record if record is None else record, bound or worst_bound
    rows = rows_with(
        rows_with(table_of(findings, "energy", "time histories"), "record", record), "bound", bound
    )
    unit, factor = say.unit("kN·m")
    terms = {name: colour for name, colour in _TERMS.items() if rows[f"{name}_kNm"].any()}
    figure, (panel,) = sheet(1, 1, 3.0)
    stacked = [rows[f"{name}_kNm"] * factor for name in terms]
    areas = panel.stackplot(rows.time_s, *stacked, colors=list(terms.values()), linewidth=0) if terms else []
    panel.plot(rows.time_s, rows.input_kNm * factor, color=INK, linewidth=0.8)
    panel.set(xlabel=say.heading("time_s"), ylabel=f"{say('Energy')} ({unit})", ylim=(0, None))
    panel.margins(x=0)
    title(panel, f"{say.record(record)}; {say(BOUND_NAMES[bound]).lower()}")
    key: Key = [(area, say.heading(name)) for area, name in zip(areas, terms, strict=True)]
    legend(figure, [(stroke(color=INK, linewidth=0.8), say.heading("input")), *key])
    return figure
