"""Tables whose layout must be worked out: each gives back the samples that it was written from."""

import struct

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat
from scipy.signal import butter, sosfilt

from isoframe.errors import InputError
from isoframe.motions.formats.source import Hints
from isoframe.motions.reading import read_record
from motions import layouts
from motions.layouts import saved

DT = 0.01
NOISE = np.random.default_rng(1).normal(size=(3, 397))
A, B, C = sosfilt(butter(2, (0.5, 12), "bandpass", fs=1 / DT, output="sos"), NOISE).round(4)
TIMES = (DT * np.arange(len(A))).round(2)
UNIT, UNIT_AND_STEP = Hints("m/s2"), Hints("m/s2", DT)


def table(*columns, between=" "):
    return [between.join(map(str, row)) for row in zip(*columns, strict=False)]


def run_on(values, width, between=" "):
    return [between.join(map(str, values[at : at + width])) for at in range(0, len(values), width)]


def pairs(*columns, per_line=4, between=" "):
    return run_on(table(*columns, between=between), per_line, between)


@pytest.fixture
def read(tmp_path):
    return lambda lines, hints=UNIT_AND_STEP: read_record([saved(tmp_path / "table", lines)], hints)


def assert_is_a(recording, dt=DT):
    (channel,) = recording.channels
    assert (channel.dt, channel.acceleration.tolist()) == (pytest.approx(dt), A.tolist())


@pytest.mark.parametrize("columns", [(), ("wrapped",)])
@pytest.mark.parametrize(("width", "between"), [(2, " "), (3, ","), (5, "\t"), (8, " "), (10, ";")])
def test_samples_that_run_on_are_one_channel(read, width, between, columns):
    recording = read(run_on(A, width, between), Hints("m/s2", DT, columns))
    assert_is_a(recording)
    assert recording.warnings == ()


WITH_THEIR_STEP = {
    "pairs": pairs(TIMES, A),
    "pairs with commas": pairs(TIMES, A, per_line=3, between=","),
    "pairs with the time last": ["a t a t", *pairs(A, TIMES, per_line=2)],
    "a time for each line": table(TIMES[::5], run_on(A, 5)),
    "a number for each line": ["dt = 0.01", *table(range(1, 99), run_on(A, 6))],
    "as many words as columns": ["dt = 0.01", "Ground acceleration follows here", *run_on(A, 4)],
    "a stated count": ["NPTS=  397, DT= .01000 SEC", *run_on(A, 8)],
    "count and step over a column": ["397 0.01", *table(A)],
    "count and step over two columns": ["397 0.01", *table(TIMES, A, between="\t")],
    "count and step over titles": ["397,0.01", "t,acc", *table(TIMES, A, between=",")],
    "count and step under a title": ["Lima", "397;0,01", *run_on(A, 5)],
    "count and step as reals": ["3.97e+02 1.0e-02", *run_on(A, 2)],
    "step and count": ["0.01\t397", *table(A)],
    "count over step": ["397", "0.01", *table(A)],
    "step over count": ["0.01", "397", *table(A)],
    "a count of pairs": ["397", *pairs(TIMES, A)],
    "count and step before a remark": ["397 0.01 ! npts, dt", *table(A)],
    "pairs that straddle the lines": run_on(np.column_stack([TIMES, A]).ravel(), 5),
    "a number after each line": ["dt = 0.01", *table(run_on(A, 8), range(1, 99))],
    "a column of names": ["Name\tTime\tValue", "\tsec\t", *table(["Lima"] * 397, TIMES, A, between="\t")],
    "names with blanks": table(["Lima 1974 EW"] * 397, TIMES, A),
    "names in the middle": table(TIMES, ["Lima 1974"] * 397, A, between=","),
    "names at the right": table(TIMES, A, ["Lima"] * 397),
    "a name for each row": table([f"P{n}" for n in range(397)], TIMES, A, between=";"),
    "a name in the first row alone": table(["Lima"] + [""] * 396, TIMES, A, between=","),
    "the time twice": table(TIMES, A, TIMES),
    "an interval in Spanish": ["INTERVALO DE MUESTREO (SEGUNDOS): 0.01", *table(A)],
    "an increment in Spanish": ["Incremento de tiempo en segundos = 0,01", *table(A)],
    "an interval after dots": ["Intervalo entre muestras, segundos ..... 0.01", *table(A)],
    "a rate in hertz": ["Muestreo: 100 Hz", *table(A)],
    "a period of sampling": ["Período de muestreo [ms]: 10", *table(A)],
    "a rate in Spanish": ["Muestras por segundo: 100", *table(A)],
    "a rate before its unit": ["Registrado a 100 muestras/s", *table(A)],
    "an interval in English": ["Sampling interval (seconds): 0.01", *table(A)],
}


@pytest.mark.parametrize("lines", WITH_THEIR_STEP.values(), ids=WITH_THEIR_STEP)
def test_layouts_that_state_their_step(read, lines):
    assert_is_a(read(lines, UNIT))
    with pytest.raises(InputError, match=r"not the 0\.005 s given"):
        read(lines, Hints("m/s2", 0.005))


def test_a_lone_step_over_several_columns_needs_the_users_word(read):
    assert_is_a(read(["0.01", *run_on(A, 5)]))


def test_pairs_are_pairs_also_when_called_wrapped(read):
    assert_is_a(read(pairs(TIMES, A), Hints("m/s2", DT, ("wrapped",))))


def test_times_with_two_channels_run_on_too(read):
    x, y = read(pairs(TIMES, A, B, per_line=2), Hints("m/s2", columns=("t", "EW", "NS"))).horizontals()
    assert (x.acceleration.tolist(), y.acceleration.tolist()) == (A.tolist(), B.tolist())


@pytest.mark.parametrize(
    "columns", [(A, B), (A, B, C), (A, A, A), (A, 1.02 * A, 1.04 * A), (A, A + B / 9), (A, 0 * A, B)]
)
@pytest.mark.parametrize("times", [(), (TIMES,)])
def test_true_channels_stay_apart_however_alike(read, times, columns):
    channels = read(table(*times, *columns)).channels
    assert [channel.acceleration.tolist() for channel in channels] == [each.tolist() for each in columns]


def test_noise_could_be_either_and_is_asked_about(read):
    lines = table(*NOISE.round(3))
    with pytest.raises(InputError, match=r"line 1: .*3 channels.*--columns wrapped"):
        read(lines)
    assert len(read(lines, Hints("m/s2", DT, ("wrapped",))).channels) == 1
    assert len(read(lines, Hints("m/s2", DT, ("EW", "NS", "UD"))).channels) == 3
    assert len(read(["EW NS UD", *lines]).channels) == 3
    assert [len(read([f"npts = {count}", *lines]).channels) for count in (397, 3 * 397)] == [3, 1]


def test_columns_that_contradict_the_samples(read):
    with pytest.raises(InputError, match=r"run on from row to row.*--columns wrapped"):
        read(run_on(A[:395], 5), Hints("m/s2", DT, ("acc", "skip", "skip", "skip", "skip")))
    (warning,) = read(table(A, B, C), Hints("m/s2", DT, ("wrapped",))).warnings
    assert "look like separate channels" in warning


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([*table(A, B, C), "0.1 0.2"], "line 398: this row has other columns"),
        ([*run_on(A[:98], 5), *run_on(A[100:], 5)], "line 20: this row has other columns"),
        (pairs(np.delete(TIMES, 41), A), "line 11: the time column is uneven"),
        (table(TIMES[:100], A, TIMES[100:], A[100:]), "column 3 rises throughout"),
        (["400", *table(A)], "397 samples end here, and line 1 declares 400"),
        (["400 0.01", *run_on(A, 5)], "397 samples end here, and line 1 declares 400"),
        (["400 0.01", *table(TIMES, A)], "397 samples end here, and line 1 declares 400"),
        (["397 100", *run_on(A, 2)], "line 1: .*counts the samples"),
        ([",0.01", *table(A, B, between=",")], "line 1: found an empty field"),
        (["0.02", *table(A, B)], "line 1: this row has other columns"),
        (["Cantidad de datos: 400", *table(A)], "line 1 declares 400"),
        (table(["EW"] * 200 + ["NS"] * 197, A), "line 201: the name changes from 'EW' to 'NS'"),
        ([*table(A), "error"], "line 398: found 'error'"),
        ([*table(A), "*** End Data ***", *table(B)], r"line 398: found '\*\*\*'"),
    ],
)
def test_damage_is_not_taken_for_a_layout(read, lines, message):
    with pytest.raises(InputError, match=message):
        read(lines)


def test_a_count_over_a_lone_column_is_no_sample(read):
    assert_is_a(read(["397", *table(A)]))
    whole = np.round(1000 * A[50:]).astype(int)
    for above in ([], ["347"]):
        assert len(read([*above, *table(whole)], Hints("mm/s2", DT)).channels[0].acceleration) == 347


@pytest.mark.parametrize(
    "closing", ["*** End Data ***", "FIN DEL REGISTRO", "----------", "* * *", "EOF\n====="]
)
@pytest.mark.parametrize("lines", [table(A), table(TIMES, A), run_on(A, 8), layouts.peer(A, DT)])
def test_a_closing_line(read, lines, closing):
    recording = read([*lines, closing, ""], Hints(None if "PEER" in lines[0] else "m/s2", DT))
    np.testing.assert_allclose(recording.channels[0].acceleration, A, atol=1e-6)
    assert recording.warnings == ()


def test_a_closing_remark_is_passed_over_with_a_warning(read):
    recording = read([*table(A), "Procesado por el laboratorio"])
    assert_is_a(recording)
    assert "line 398: this line is passed over" in recording.warnings[0]


@pytest.mark.parametrize("columns", [("skip", "t", "acc"), ("name", "t", "acc"), ("t", "acc")])
def test_a_column_of_names_need_not_be_named(read, columns):
    assert_is_a(read(table(["Lima"] * 397, TIMES, A, between="\t"), Hints("m/s2", columns=columns)))


@pytest.mark.parametrize("dt", [0.005, 0.004, 0.002, 0.0125])
def test_times_rounded_more_coarsely_than_the_step_needs(read, dt):
    times = [f"{n * dt:.2f}" for n in range(397)]
    assert_is_a(read(table(times, A), Hints("m/s2", dt)), dt)
    assert_is_a(read([f"dt = {dt}", *pairs(times, A)], UNIT), dt)
    with pytest.raises(InputError, match="only rounded, give the step with --dt"):
        read(table(times, A), UNIT)
    for lines, step in ((table(times, A), 1.02 * dt), (table(times[:99] + times[109:], A), dt)):
        with pytest.raises(InputError, match="uneven"):
            read(lines, Hints("m/s2", step))


def test_a_missing_row_is_not_rounding(read):
    with pytest.raises(InputError, match="line 42: the time column is uneven"):
        read(table(np.delete(TIMES, 41), A))


@pytest.mark.parametrize(
    ("remark", "corrected"),
    [
        ("TIPO DE DATOS: NO CORREGIDO", False),
        ("Uncorrected record", False),
        ("Aceleración sin corregir", False),
        ("TIPO DE DATOS: CORREGIDO", True),
    ],
)
def test_a_table_that_calls_itself_uncorrected(read, remark, corrected):
    assert read([remark, *table(TIMES, A)]).channels[0].corrected == corrected


@pytest.mark.parametrize(("title", "columns"), [(["acc (m/s2)"], ()), (["Lima"], ("EW",)), ([], ())])
@pytest.mark.parametrize("cell", ["", '""', "error", "sin dato", "-", "?"])
def test_a_first_cell_that_is_no_number_is_warned_of(read, title, cell, columns):
    (warning,) = read([*title, cell, *table(A)], Hints("m/s2", DT, columns)).warnings
    assert f"line {len(title) + 1}: this line is passed over; is a sample missing?" in warning


@pytest.mark.parametrize("cell", ["#¡VALOR!", "#¿NOMBRE?", "#¡DIV/0!", "#N/D", "#VALUE!"])
def test_a_spreadsheets_error_in_the_first_cell(read, cell):
    with pytest.raises(InputError, match="line 2: found '#"):
        read(["acc (m/s2)", cell, *table(A)])


@pytest.mark.parametrize("cell", ["perdido", "dato perdido por una falla", "########", "O.0187", "0.01"])
def test_anything_else_under_the_title(read, cell):
    recording = read(["acc (m/s2)", cell, *table(A)])
    assert recording.channels[0].name == "acc"
    assert "line 2: this" in recording.warnings[0]


@pytest.mark.parametrize(
    "header",
    [["Lima"], ["acc", "m/s2"], ["Lima", "EW"], ["Lima", "", "acc"], ["dt = 0.01", ""], ["a", "-----"]],
)
def test_a_sound_header_gets_no_warning(read, header):
    assert read([*header, *table(A)]).warnings == ()


@pytest.mark.parametrize("cell", [None, "error", "#VALUE!"])
@pytest.mark.parametrize("titles", [["acc"], ["EW", "NS"]])
def test_the_first_cell_of_a_sheet(tmp_path, titles, cell):
    book = openpyxl.Workbook()
    for row in (titles, [cell] * len(titles), *np.column_stack([A, B])[:30, : len(titles)].tolist()):
        book.active.append(row)
    book.save(tmp_path / "b.xlsx")
    assert "line 2, sheet Sheet: this line" in read_record([tmp_path / "b.xlsx"], UNIT_AND_STEP).warnings[0]


SA = (2.5 / np.maximum(1, TIMES / 0.4)).round(4)
SPECTRA = {
    "bare": table(TIMES, SA),
    "a lone column": table(SA),
    "uneven periods": table(TIMES**2, SA),
    "displacements": table(TIMES, np.minimum(SA * TIMES**2, 2)),
    "several ductilities": ["Period [sec]\tAcc./Duct.=2.0\tVel./Duct.=2.0", *table(TIMES, A + 3, B + 3)],
    "several dampings": ["Espectro de respuesta", "T 2% 5%", *table(TIMES, A + 4, A + 3)],
}


@pytest.mark.parametrize("lines", SPECTRA.values(), ids=SPECTRA)
def test_a_table_of_spectra_is_no_record(read, lines):
    with pytest.raises(InputError, match="holds a spectrum"):
        read(lines)


def test_records_that_resemble_a_spectrum(read):
    assert_is_a(read(["Matched to the spectrum of E.030", *table(TIMES, A)]))
    half_sine = np.sin(np.pi * np.minimum(TIMES, 1)).round(4)
    for samples in (A + 9, half_sine):
        assert read(table(TIMES, samples)).channels[0].acceleration.tolist() == samples.tolist()
    assert "never negative" in read(table(TIMES, SA), Hints("m/s2", columns=("t", "acc"))).warnings[0]


def test_an_smc_file_of_unknown_kind_is_read_as_uncorrected(read):
    recording = read(layouts.smc(A, DT, kind="0 UNKNOWN"), Hints())
    np.testing.assert_allclose(recording.channels[0].acceleration, A, atol=1e-4)
    assert not recording.channels[0].corrected
    assert "line 1: the file does not say what it holds" in recording.warnings[0]


def sac(order):
    return struct.pack(f"{order}70f40i", DT, *[-12345] * 75, 6, *[-12345] * 33) + b"-12345  " * 24 + bytes(80)


FOREIGN = [
    ("GeoNet", b"Corrected accelerogram 20200101_000000_TEST_20 GNS Science\nSite TEST\n 1 2\n 3 4\n"),
    ("SAC", sac("<")),
    ("SAC", sac(">")),
    ("SAC", b" 0.01 -1.0 1.0 -12345.00 -12345.00\n" * 14 + b" 2020 1 0 0 0\n 0 6 -12345 -12345 400\n"),
    ("miniSEED", b"000001D TEST   HNEXX" + bytes(492)),
    ("miniSEED", b"MS\x03" + bytes(100)),
]


@pytest.mark.parametrize(("name", "content"), FOREIGN, ids=[name for name, _ in FOREIGN])
def test_a_format_that_is_not_read_is_named(tmp_path, name, content):
    (tmp_path / "record").write_bytes(content)
    with pytest.raises(InputError, match=f"this is a {name} file"):
        read_record([tmp_path / "record"], UNIT_AND_STEP)


@pytest.mark.parametrize("version", ["4", "5"])
def test_a_matlab_file_is_named(tmp_path, version):
    savemat(tmp_path / "record", {"acc": A}, appendmat=False, format=version)
    with pytest.raises(InputError, match="this is a MATLAB file"):
        read_record([tmp_path / "record"], UNIT_AND_STEP)
