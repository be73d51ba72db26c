"""Plain columns and workbooks, as people save them."""

import numpy as np
import openpyxl
import pytest

from isoframe.errors import InputError
from isoframe.motions.formats.source import Hints
from isoframe.motions.formats.unit_names import acceleration_unit
from isoframe.motions.reading import read_record
from motions.layouts import G, saved

VALUES = [0.0, 0.125, -1.5, 0.03, -0.75, 2.0, -0.001, 0.5]
IN_METRES = Hints(units="m/s2")


def rows(pattern, decimal="."):
    return [
        pattern.format(t=n / 50, a=a, n=n + 1, ms=20 * n).replace(".", decimal) for n, a in enumerate(VALUES)
    ]


def read(tmp_path, lines, hints=IN_METRES):
    return read_record([saved(tmp_path / "table", lines)], hints)


TABLES = {
    "commas": rows("{t:g},{a:g}"),
    "commas and blanks": rows("{t:g}, {a:g},"),
    "tabs": rows("{t:g}\t{a:g}\t"),
    "semicolons and decimal commas": rows("{t:g};{a:g}", ","),
    "tabs and decimal commas": rows("{t:g}\t{a:g}", ","),
    "blanks and decimal commas": rows("  {t:.2f}  {a:.3f}", ","),
    "quoted decimal commas": rows('"{t:g}","{a:g}"', ","),
    "Fortran exponents": [line.replace("E", "D") for line in rows("{t:.4E} {a:.4E}")],
    "three-digit exponents": [line.replace("e-", "e-0").replace("e+", "e+0") for line in rows("{t:e} {a:e}")],
    "touching fields": rows("{t:.3f}{a: .3f}"),
    "typographic minus": [line.replace("-", "\N{MINUS SIGN}") for line in rows("{t:g} {a:g}")],
    "title rows": [
        "Sismo de Lima",
        "2010-02-27",
        "27/02/2010",
        "",
        "Tiempo;Aceleración",
        *rows("{t:g};{a:g}"),
    ],
    "units under the titles": ["Time,Acc", "s,m/s2", *rows("{t:g},{a:g}")],
    "dashes for units": ["Time,Acc", "-,-", *rows("{t:g},{a:g}")],
    "a unit for time alone": ["Time,Acc (m/s2)", "s,-", *rows("{t:g},{a:g}")],
    "one column and words": ["dt = 0.02", "acc,remark", *rows("{a:.3f},ok")],
    "an empty first column": [";t;a", *rows(";{t:g};{a:g}"), ";;"],
    "an index column": [",time,acc", *rows("{n},{t:g},{a:g}")],
    "time last": ["acc,time", *rows("{a:g},{t:g}")],
    "milliseconds": ["time (ms),acc", *rows("{ms},{a:g}")],
    "velocity beside": ["t,vel (m/s),acc (m/s2),disp (m)", *rows("{t:g},9,{a:g},7")],
    "comments and an end mark": ["# 1 2 3", *rows("{t:g} {a:g}"), "END"],
    "a column of words": ["t,acc,remark", *rows("{t:g},{a:g},ok")],
    "notes beside": [f"{row};;PGA;2" if n == 0 else f"{row};;;" for n, row in enumerate(rows("{t:g};{a:g}"))],
    "one column of decimal commas": ["dt = 0,02", *rows("{a:g}", ",")],
    "a sampling rate": ["Sampling rate (Hz): 50", *rows("{a:g}")],
}


@pytest.mark.parametrize("lines", TABLES.values(), ids=TABLES)
def test_the_same_numbers(tmp_path, lines):
    (channel,) = read(tmp_path, lines).channels
    assert (channel.dt, channel.acceleration.tolist()) == (0.02, VALUES)


def with_row(at, text, pattern="{t:g},{a:g}"):
    lines = rows(pattern)
    lines[at : at + 1] = [] if text is None else [text]
    return lines


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (with_row(4, None), r"line 5: the time column is uneven: it goes from 0\.06 to 0\.1"),
        (with_row(4, "0.085,1"), "line 5: the time column is uneven"),
        (with_row(4, "0.06,1"), "line 5: the time column is uneven"),
        (with_row(0, "0,nan"), "line 1: found 'nan'"),
        (with_row(0, "0,oops"), "line 1: found 'oops'"),
        (with_row(0, "about 0,0.5"), "line 1: found 'about 0'"),
        (with_row(1, "0.02,oops"), "line 2: found 'oops'"),
        (with_row(3, "0.06,"), "line 4: found an empty field"),
        (with_row(3, "0.06,1e999"), "line 4: found '1e999'"),
        (with_row(3, "0.06,1,5"), "line 4: this row has other columns"),
        (with_row(7, "0.14"), "line 8: this row has other columns"),
        (with_row(7, "0.14,"), "line 8: found an empty field"),
        (with_row(2, "#N/A", "{a:g}"), "line 3: found '#N/A'"),
        (with_row(2, "0.04;1.234,5", "{t:g};{a:g}"), "line 3: the samples mix points and commas"),
        (["dt = 0.01", *rows("{t:g},{a:g}")], r"steps by 0\.02 s, and the header says 0\.01 s"),
        (["npts = 9, dt = 0.02", *rows("{a:g}")], "line 9: the data are cut short"),
        (["Time,Velocity", *rows("{t:g},{a:g}")], "holds velocity"),
        (["Desplazamiento del suelo", *rows("{t:g},{a:g}")], "holds displacement"),
        (["Period (s),Sa (g)", *rows("{t:g},{a:g}")], "holds a spectrum"),
        (rows("{a:g}"), "--dt"),
        (["dt = 0.02", *(f"{n / 50}," for n in range(20))], "line 2: the only column rises"),
        (rows("{n} {a:g}"), "--dt"),
        (["just words"], "found no samples"),
        ([], "empty"),
    ],
)
def test_faults_are_named(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, lines)


@pytest.mark.parametrize("columns", [(), ("t", "EW")])
@pytest.mark.parametrize(
    "header",
    [
        "",
        "PGA = 0.3 g",
        "By G. Smith",
        "g = 9.81 m/s2",
        "t,acc (0.001 g)",
        "t,acc (g x 100)",
        "t,acc (10-3 g)",
    ],
)
def test_a_unit_is_asked_for_and_never_guessed(tmp_path, header, columns):
    with pytest.raises(InputError, match="--units"):
        read(tmp_path, [header, *rows("{t:g},{a:g}")], Hints(columns=columns))


def test_a_blank_line_in_a_lone_column_is_warned_of(tmp_path):
    (warning,) = read(tmp_path, with_row(3, "", "{a:g}"), Hints("m/s2", 0.02)).warnings
    assert "line 4: this line is passed over" in warning


@pytest.mark.parametrize(
    ("names", "size"),
    [
        (("g", "G", "g's"), G),
        (("g/10", "G/10."), G / 10),
        (("%g",), G / 100),
        (("m/s2", "m/s²", "m/seg/seg", "m s-2", "m/s**2"), 1),
        (("cm/s^2", "CM/SEC/SEC", "cm/sec2", "Gal (cm/s/s)", "gal", "cms2"), 0.01),
        (("mm/s2",), 0.001),
        (("in/s2", "inch/sec^2"), 0.0254),
        (("ft/s2",), 0.3048),
    ],
)
def test_unit_spellings(names, size):
    assert [acceleration_unit(name) for name in names] == pytest.approx([size] * len(names))


def test_untitled_columns_make_no_pair_until_they_are_named(tmp_path):
    lines = [f"{a} {2 * a} {3 * a}" for a in VALUES]
    with pytest.raises(InputError, match="--columns"):
        read(tmp_path, lines, Hints("m/s2", 0.02)).horizontals()
    x, y = read(tmp_path, lines, Hints("m/s2", 0.02, ("UD", "NS", "EW"))).horizontals()
    assert (x.acceleration[1], y.acceleration[1]) == (0.375, 0.25)


def test_naming_the_columns_keeps_the_units_of_their_titles(tmp_path):
    lines = ["t,first (g),second (g)", *rows("{t:g},{a:g},1")]
    (channel,) = read(tmp_path, lines, Hints(columns=("t", "EW", "skip"))).channels
    assert (channel.name, channel.acceleration[1]) == ("EW", 0.125 * G)


def test_a_column_called_t_may_be_the_transverse_component(tmp_path):
    lines = ["L (g),V (g),T (g)", *rows("{a:g},0.5,{a:g}")]
    assert [channel.name for channel in read(tmp_path, lines, Hints(dt=0.02)).horizontals()] == ["L", "T"]


def test_one_channel_wrapped_over_rows(tmp_path):
    lines = [" ".join(map(str, VALUES[at : at + 3])) for at in (0, 3, 6)]
    assert (
        read(tmp_path, lines, Hints("m/s2", 0.02, ("wrapped",))).channels[0].acceleration.tolist() == VALUES
    )


def test_rounded_times_give_the_true_step(tmp_path):
    lines = [f"{n / 128:.3f} {(-1) ** n}" for n in range(1281)]
    assert read(tmp_path, lines).channels[0].dt == 1 / 128


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_with_a_sheet_for_each_component(tmp_path):
    def table(factor):
        return [
            ["Sismo"],
            [],
            [None, "t", "a (cm/s2)"],
            *([None, n / 50, factor * a] for n, a in enumerate(VALUES)),
        ]

    x, y = read_record([workbook(tmp_path / "b.xlsx", NS=table(50), EW=table(100))]).horizontals()
    np.testing.assert_allclose([x.acceleration, 2 * y.acceleration], [VALUES, VALUES])


def test_an_empty_cell_in_a_lone_column_is_a_gap(tmp_path):
    path = workbook(tmp_path / "b.xlsx", data=[[0.5], [0.25], [None], [-0.5]])
    with pytest.raises(InputError, match=r"line 3, sheet data: found '\(empty\)'"):
        read_record([path], Hints("g", 0.01))


def test_numbers_typed_as_text_beside_true_ones(tmp_path):
    path = workbook(tmp_path / "b.xlsx", data=[[0, 0.5], ["0,02", "\N{MINUS SIGN}0,25"], [0.04, "1"]])
    assert read_record([path], IN_METRES).channels[0].acceleration.tolist() == [0.5, -0.25, 1]


def test_a_row_of_units_with_an_empty_cell_keeps_the_titles(tmp_path):
    table = [["t", "NS (g)", "EW (g)"], ["s", "g", None], *([n / 50, a, a] for n, a in enumerate(VALUES))]
    channels = read_record([workbook(tmp_path / "b.xlsx", data=table)]).horizontals()
    assert [channel.name for channel in channels] == ["EW", "NS"]


def test_a_stray_cell_far_from_the_table_is_named(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["Z1048576"] = 0.5, 1
    book.save(tmp_path / "b.xlsx")
    with pytest.raises(InputError, match="cell Z1048576"):
        read_record([tmp_path / "b.xlsx"])


def test_a_damaged_workbook(tmp_path):
    path = workbook(tmp_path / "b.xlsx", data=[[0.5], [0.25]])
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match="not a workbook"):
        read_record([path])
