"""A site spectrum: its forms in a model file, and its comparison with the code's spectrum."""

from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from isoframe.codes.code import Code
from isoframe.files.schema import Described, FilePath, KeyProblem, NotNegative, Number, Positive, Schema, Time
from isoframe.messages import Message, msg
from isoframe.motions.formats.unit_names import acceleration_unit
from isoframe.units import G

ROUNDING = 0.00005
"""The rounding error of a table that is printed to four decimals, in g."""
MAXIMUM_PLAUSIBLE = 5.0
"""A pseudo-acceleration, in g, that no code's spectrum reaches."""

_Table = tuple[tuple[float, float], ...]


def _increasing(points: _Table) -> _Table:
    for (before, _), (after, _) in pairwise(points):
        if after <= before:
            raise ValueError(
                msg("periods must rise, but {after:g} s follows {before:g} s", after=after, before=before)
            )
    return points


_Points = Annotated[
    tuple[tuple[Annotated[Time, NotNegative], Annotated[Number, Positive]], ...],
    Field(min_length=2),
    AfterValidator(_increasing),
]


class SpectrumSource(Schema):
    """A site spectrum, from a file or from points, with its unit."""

    file: FilePath | None = None
    """A text file or a workbook whose first column holds the periods, in s."""
    points: _Points | None = None
    """Pairs of period in s and pseudo-acceleration in `units`, in place of `file`."""
    units: str | None = None
    """The unit of acceleration, such as g, m/s2 or cm/s2. By default, the one that the file names, or g."""
    column: Annotated[int, Field(ge=2)] | None = None
    """The number of the column of pseudo-accelerations, in a file with more than two columns."""

    @model_validator(mode="after")
    def _keys_go_together(self) -> Self:
        if (self.file is None) == (self.points is None):
            raise KeyProblem("file", msg("give either `file` or `points`"))
        if self.column and self.points:
            raise KeyProblem("column", msg("`column` has no meaning beside `points`"))
        if self.units is not None and not acceleration_unit(self.units):
            raise KeyProblem(
                "units",
                msg("found '{units}'; expected a unit of acceleration, such as m/s2", units=self.units),
            )
        return self


class _WithStatedUnit(tuple[tuple[float, float], ...]):
    """Points in g, whose unit the user has stated and not left to the default."""


def _read(given: Any, as_points: ValidatorFunctionWrapHandler) -> Any:
    """Replace a file's name by its content, so that results and cached cases hold the spectrum."""
    if not isinstance(given, str | dict):
        return as_points(given)
    keys = given if isinstance(given, dict) else {"file": given}
    source = SpectrumSource.model_validate(keys)
    if source.file:
        from isoframe.motions.spectrum_file import read_spectrum

        points = read_spectrum(source.file, source.units, source.column, getattr(keys["file"], "place", None))
    else:
        in_g = (acceleration_unit(source.units or "g") or G) / G
        points = [(period, in_g * value) for period, value in source.points or ()]
    return _WithStatedUnit(points) if source.units else tuple(points)


def _written(points: _Table) -> Any:
    return {"units": "g", "points": tuple(points)} if isinstance(points, _WithStatedUnit) else points


_FORMS = msg(
    "a list of [period, pseudo-acceleration], the path of a file, or `file` or `points` with `units`"
)
SpectrumPoints = Annotated[
    _Points,
    WrapValidator(_read, json_schema_input_type=_Points | str | SpectrumSource),
    BeforeValidator(Described(lambda given: given, _FORMS)),
    PlainSerializer(_written),
]


def minimum_ratio_to_code(code: Code) -> tuple[float, float] | None:
    """Return the minimum ratio of the site spectrum to the code's, and its period in s, if both exist."""
    if not code.given.spectrum:
        return None
    known = np.array(code.given.spectrum)[:, 0]
    periods = np.union1d(known, np.linspace(known[0], known[-1], 4001))
    if (own := code.own_acceleration(periods)) is None:
        return None
    ratios, minimum = code.acceleration(periods) / own, code.get("site_spectrum_floor", 1.0)
    in_g = np.interp(periods, *np.array(code.given.spectrum).T)
    is_only_rounded = (ratios < minimum) & (ratios * (1 + 1.001 * ROUNDING / in_g) >= minimum)
    ratios[is_only_rounded] = minimum
    return round(float(ratios.min()), 3), float(periods[ratios.argmin()])


def spectrum_warning(code: Code) -> Message | None:
    """Return a warning if the site spectrum seems to be in another unit than g, or already divided by R."""
    if not (points := code.given.spectrum):
        return None
    periods, values = np.array(points).T
    peak, is_stated = float(values.max()), isinstance(points, _WithStatedUnit)
    given, own = code.acceleration(periods), code.own_acceleration(periods)
    ratio = 1.0 if own is None else float(given.max() / own.max())
    if peak > MAXIMUM_PLAUSIBLE or (ratio > 6 and not is_stated):
        unit = "cm/s2" if max(peak, ratio) > 50 else "m/s2"
        return msg(
            "a spectrum that peaks at {peak:.3g} g, as if it were in {unit}; "
            "state its unit in site.spectrum.units",
            peak=peak,
            unit=unit,
        )
    if own is None:
        return None
    if ratio < 0.9 * code.get("site_spectrum_floor", 1.0):
        return msg(
            "a spectrum that peaks at {ratio:.3g} times the code's, as if it were already divided by R; "
            "give the elastic one",
            ratio=ratio,
        )
    # Past 3 s a table has too few digits to show its shape, and the codes' first ramp is often left out.
    ratios = (given / own)[(periods >= 0.2) & (periods <= 3)]
    has_codes_shape = len(ratios) > 2 and np.ptp(np.percentile(ratios, (10, 90))) < 0.02 * np.median(ratios)
    if has_codes_shape and not is_stated and _is_g_over_r(multiple := float(np.median(ratios))):
        return msg(
            "a spectrum of {multiple:.4g} times the code's, as if it were in m/s2 and already divided by R; "
            "give the elastic one; state its unit in site.spectrum.units",
            multiple=multiple,
        )
    return None


def _is_g_over_r(multiple: float) -> bool:
    # An intended multiple is a round number, such as 1.25. But 9.81/7 is nearly round too.
    is_round = abs(multiple - round(20 * multiple) / 20) < 0.002
    return abs(multiple - 1) > 0.02 and (not is_round or abs(G / multiple - round(G / multiple)) < 0.01)
