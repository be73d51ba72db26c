"""What the columns of a table mean: time, acceleration in some unit, or something to leave out."""

import math
import re
from dataclasses import dataclass

import numpy as np

from isoframe.errors import InputError
from isoframe.messages import msg
from isoframe.motions.formats import plausibility
from isoframe.motions.formats.fields import even_step, resolution, rises_steadily
from isoframe.motions.formats.rows import SampleTable, split_cells
from isoframe.motions.formats.source import TOO_FEW_SAMPLES, UNNAMED, HeaderField, SampleFile
from isoframe.motions.formats.unit_names import SPECTRUM, other_quantity, units_named
from isoframe.motions.recording import Channel
from isoframe.numerics.arrays import Floats

SKIP = "skip"
_TIME = r"(?i)\W*(t|time|tiempo|seg|secs?|seconds|segundos)(?![a-z])"
_COUNTER = r"(?i)\W*(n[°ºo]\.?|#|index|[ií]ndice|item|sample|muestra|id)?\W*"
_MILLISECONDS = r"(?i)(?<![a-z])ms(e[cg])?\b"
_MULTIPLE = r"(?i)[x×*]\s*10|10\s*\^|\b(0[.,]0*1|10+|1e-?\d+|10-\d|mill?i-?|micro-?)\s*[x×*]?\s*$"
"""`Acc (0.001 g)` and `g x 100` name a unit, and are not in it."""
_ASK = msg("name them with --columns (`columns:` in a suite file), such as t,EW,NS,UD or t,acc,skip")


@dataclass(frozen=True)
class Header:
    """The values that the lines above a table state."""

    unit: HeaderField | None = None
    dt: float | None = None
    name: str | None = None
    """The name of the channel, if there is only one."""
    corrected: bool = True
    start: float | None = None


def _titles(source: SampleFile, rows: SampleTable) -> list[HeaderField]:
    """Return a title for each column, from the user or from the row or two above the samples; else none."""
    count = len(rows.columns)
    if given := rows.without_names(source.hints.columns):
        if rows.separator and {name.lower() for name in given[count:]} == {SKIP}:
            given = given[:count]  # Notes at the right are left out already.
        if len(given) != count:
            problem = msg(
                "the table has {count} columns that run on along each line, and {named} are named"
                if rows.wrapped
                else "the table has {count} columns, and {named} are named",
                count=count,
                named=len(given),
            )
            raise source.error(problem, rows.lines[0])
        stated = title_row(source, rows) or [HeaderField(rows.lines[0], "")] * count
        return [_renamed(title, name) for title, name in zip(stated, given, strict=True)]
    return title_row(source, rows)


def _renamed(title: HeaderField, name: str) -> HeaderField:
    """Return the user's name for a column, with the unit that the file gives it."""
    if quantity := other_quantity(title.text):
        return title if name.lower() != SKIP and quantity != SPECTRUM else HeaderField(title.line, name)
    _, unit = name_and_unit(title)
    stated = unit.text if unit else "ms" if re.search(_MILLISECONDS, title.text) else None
    return HeaderField(title.line, f"{name} ({stated})" if stated and name.lower() != SKIP else name)


def title_row(source: SampleFile, rows: SampleTable) -> list[HeaderField]:
    above = [line for line in range(rows.lines[0]) if re.search(r"\w", source.lines[line])]
    if not above or rows.wrapped:
        return []
    *upper, titles = (_cells(source.lines[line], rows) for line in above[-2:])
    only_units = all(re.fullmatch(r"[(\[].*[)\]]|m?s|se[cg]|-*", cell) or _is_unit(cell) for cell in titles)
    if titles and only_units and upper and upper[0]:
        titles = [_with_unit(name, unit.strip("()[]")) for name, unit in zip(upper[0], titles, strict=True)]
    return [HeaderField(above[-1], title) for title in titles] if all(titles[1:]) else []


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if name and unit.strip("-") and f"({unit})" not in name else name or unit


def _is_unit(cell: str) -> bool:
    return any(unit[0] == cell for unit in units_named(cell))


def _cells(line: str, rows: SampleTable) -> list[str]:
    """Return the line as one title for each column, or nothing if it is not that."""
    line = line.lstrip("#%!$ ")
    if re.search(r"[:=]", line):
        return []
    if rows.separator and len(cells := split_cells(line, rows.separator)) > rows.filled[-1]:
        return [cells[at] for at in rows.filled]
    for pattern in (r"\s*[\t;,]\s*|\s{2,}", r"\s+(?![\s(\[])"):
        if len(cells := rows.without_names(re.split(pattern, line.strip(' \t;,"')))) == len(rows.columns):
            return cells
    return []


def channels_of(source: SampleFile, rows: SampleTable, header: Header) -> list[Channel]:
    """Return the acceleration columns, in m/s²."""
    titles = _titles(source, rows)
    time = _time_column(rows, titles)
    # A column of time may be repeated beside each channel.
    others = [
        at
        for at, column in enumerate(rows.columns)
        if time is None
        or not (at == time or (rises_steadily(column) and _is_copy(column, rows.columns[time])))
    ]
    wanted = [at for at in others if not titles or _is_acceleration(titles[at].text)]
    for title in titles:
        quantity = other_quantity(title.text)
        if quantity and (not wanted or quantity == SPECTRUM):
            raise source.not_acceleration(quantity, title.line)
    if not wanted:
        raise source.error(msg("no column holds acceleration; {advice}", advice=_ASK), rows.lines[0])
    if len(rows.lines) < 2:
        raise source.error(TOO_FEW_SAMPLES, rows.lines[0])
    plausibility.check_samples(source, rows, wanted, [title.text for title in titles])
    if not titles and len(wanted) > 1:
        warning = msg("the columns have no titles, and each is read as acceleration; {advice}", advice=_ASK)
        source.warn(warning)
    dt = source.step(header.dt) if time is None else _step(source, rows, time, titles, header.dt)

    channels = []
    for at in wanted:
        name, unit = name_and_unit(titles[at]) if titles else ("", None)
        lone_name = header.name or name or UNNAMED
        name = (name or msg("column {number}", number=at + 1)) if len(wanted) > 1 else lone_name
        values = rows.columns[at] * source.unit(unit or header.unit)
        channels.append(Channel(name, dt, values, header.corrected, header.start))
    return channels


def _is_copy(column: Floats, times: Floats) -> bool:
    return np.array_equal(column, times[: len(column)])


def _is_acceleration(title: str) -> bool:
    return not (title.lower() == SKIP or other_quantity(title) or re.fullmatch(_COUNTER, title))


def _time_column(rows: SampleTable, titles: list[HeaderField]) -> int | None:
    """Return the first column that is called time, or that rises steadily as no acceleration does."""
    for at, column in enumerate(rows.columns):
        title = titles[at].text if titles else ""
        rises = len(column) > 1 and np.mean(np.diff(column) > 0) > 0.9
        # A later column called T is the transverse component, unless it rises.
        word = re.match(_TIME, title)
        if word and (at == 0 or word[1].upper() != "T" or rises) and len(rows.columns) > 1:
            return at
    unclaimed = not titles or (_is_acceleration(titles[0].text) and not units_named(titles[0].text))
    return 0 if len(rows.columns) > 1 and unclaimed and rises_steadily(rows.columns[0]) else None


def _step(
    source: SampleFile, rows: SampleTable, time: int, titles: list[HeaderField], stated: float | None
) -> float:
    in_milliseconds = titles and re.search(_MILLISECONDS, titles[time].text)
    times, per_second = rows.columns[time], 1000 if in_milliseconds else 1
    known = stated or source.hints.dt
    try:
        dt = even_step(source, times, rows.lines.__getitem__) / per_second
    except InputError as uneven:
        if known and _are_rounded(times, known * per_second):
            source.warn(msg("the times are rounded too coarsely to show a missing row"), rows.lines[0])
            return source.step(stated)
        if known or not _may_be_rounded(times):
            raise
        problem = msg(
            "{error}; if the times are only rounded, give the step with --dt (`dt:` in a suite file)",
            error=uneven,
        )
        raise InputError(problem) from None
    if dt == 1:  # It counts the samples.
        return source.step(stated)
    if stated and not math.isclose(dt, stated, rel_tol=1e-3):
        raise source.error(
            msg("the time column steps by {dt:g} s, and the header says {stated:g} s", dt=dt, stated=stated),
            rows.lines[1],
        )
    return source.step(stated or dt, rows.lines[1])


def _are_rounded(times: Floats, dt: float) -> bool:
    """Return whether rounding explains the times. It cannot where the step itself can be printed."""
    digit = resolution(times)
    if not math.isfinite(dt) or math.isclose(dt / digit, round(dt / digit), rel_tol=1e-3):
        return False
    return bool(np.ptp(times - dt * np.arange(len(times))) <= 1.001 * digit)


def _may_be_rounded(times: Floats) -> bool:
    """Rounding moves many steps by one digit, where damage moves a few by any amount."""
    steps = np.diff(times)
    moved = np.count_nonzero(~np.isclose(steps, np.median(steps)))
    return bool(moved > 3 and np.ptp(steps) < 2.5 * resolution(times))


def name_and_unit(title: HeaderField) -> tuple[str, HeaderField | None]:
    if units := units_named(title.text):
        unit = units[-1]
        name = re.sub(r"\(\s*\)|\[\s*\]", "", title.text[: unit.start()] + title.text[unit.end() :])
        multiple = re.search(_MULTIPLE, name.rstrip(")] "))
        return name.strip(" _-"), HeaderField(title.line, title.text if multiple else unit[0])
    return title.text, None
