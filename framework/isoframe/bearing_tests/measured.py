"""A file of force and displacement from a test machine."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from isoframe.errors import InputError, Place
from isoframe.files.text import read_bytes
from isoframe.messages import joined, msg
from isoframe.motions.formats.loading import SIZE_LIMIT, sources_in
from isoframe.motions.formats.rows import SampleTable, first_row, read_rows, split_cells
from isoframe.motions.formats.source import Hints, SampleFile
from isoframe.numerics.arrays import Floats
from isoframe.units import FORCE, LENGTH, Dimension, unit_size

_TITLES = {
    msg("the displacement"): r"disp|despl|deform|stroke|^[dux](?![a-z])",
    msg("the force"): r"force|fuerza|shear|cort|load|carga|^[fv](?![a-z])",
}
_ALONG_THE_AXIS = r"vert|axial|compr"


@dataclass(frozen=True)
class UnitPair:
    """A force unit and a length unit: their names, and their sizes in kN and m."""

    force_name: str
    length_name: str
    force: float
    length: float

    @classmethod
    def of(cls, text: str) -> Self:
        """Return the units in a text such as "kN,mm"."""
        names, place = [name.strip() for name in text.split(",")], Place("--units")
        if len(names) != 2:
            raise InputError(
                msg("found '{text}'; expected a force and a length, such as kN,mm", text=text), place
            )
        try:
            return cls(names[0], names[1], unit_size(names[0], FORCE), unit_size(names[1], LENGTH))
        except ValueError as error:
            raise InputError(error.args[0], place) from None


@dataclass(frozen=True)
class MeasuredTest:
    """The samples of one test, in m and kN, with the warnings from reading its file."""

    path: Path
    displacement: Floats
    force: Floats
    warnings: tuple[str, ...]


def read_measured(path: Path, units: UnitPair | None = None) -> MeasuredTest:
    """Read a test. The columns are found by their titles; two without titles are displacement and force."""
    source = _source(path)
    start = first_row(source)
    rows = read_rows(source, start)
    titles = _titles(source, start, rows)
    values = []
    for at, dimension, given in zip(
        _columns(source, titles, start),
        (LENGTH, FORCE),
        (units.length, units.force) if units else (None, None),
        strict=True,
    ):
        stated = _unit_in(titles[at], dimension)
        if stated and given and abs(stated / given - 1) > 1e-6:
            problem = msg("the column '{title}' has another unit than --units gives", title=titles[at])
            raise source.error(problem, start - 1)
        if not (size := stated or given):
            raise source.error(msg("the titles give no units; give them with --units, such as kN,mm"))
        values.append(size * rows.columns[at])
    if len(values[0]) != len(values[1]):
        raise source.error(msg("force and displacement have different numbers of samples"), rows.lines[-1])
    return MeasuredTest(path, values[0], values[1], tuple(source.warnings))


def _source(path: Path) -> SampleFile:
    source, *others = sources_in(read_bytes(path, SIZE_LIMIT), path, Hints())
    if others:
        raise InputError(msg("several sheets hold numbers; give each bearing a file of its own"), Place(path))
    return source


def _titles(source: SampleFile, start: int, rows: SampleTable) -> list[str]:
    """Return the two lines over the samples, column by column: units often have a line of their own."""
    titles = [""] * len(rows.filled)
    for line in [line for line in source.lines[:start] if line.strip()][-2:]:
        line = line.lstrip("# ")
        cells = split_cells(
            line if rows.separator else re.sub(r"(?<=\w) +(?=[(\[]\S+[)\]])", "", line), rows.separator
        )
        if len(cells) > rows.filled[-1] and (rows.separator or len(cells) == len(titles)):
            titles = [f"{title} {cells[at]}".strip() for title, at in zip(titles, rows.filled, strict=True)]
    return titles


def _columns(source: SampleFile, titles: list[str], start: int) -> list[int]:
    if len(titles) == 2 and not any(titles):
        return [0, 1]
    found = []
    for (what, pattern), dimension in zip(_TITLES.items(), (LENGTH, FORCE), strict=True):
        across = [
            at for at, title in enumerate(titles) if not re.search(_ALONG_THE_AXIS, title, re.IGNORECASE)
        ]
        matches = [at for at in across if re.search(pattern, titles[at], re.IGNORECASE)]
        matches = matches or [at for at in across if _unit_in(titles[at], dimension)]
        if len(matches) != 1:
            problem = msg(
                "several columns could be {quantity}" if matches else "no column could be {quantity}",
                quantity=what,
            )
            advice = msg("title one `Displacement (mm)` and one `Force (kN)`")
            raise source.error(joined("; ", (problem, advice)), max(start - 1, 0))
        found += matches
    return found


def _unit_in(title: str, dimension: Dimension) -> float | None:
    """Return the size of the unit in a title's last brackets, or else in its last word."""
    names = re.findall(r"[(\[]([^()\[\]]+)[)\]]", title) or re.findall(r"[A-Za-z]+(?:[/*^]\w+)*", title)
    try:
        return unit_size(names[-1], dimension) if names else None
    except ValueError:
        return None
