"""Each layout, written here from known samples, reads back as those samples."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from isoframe.errors import InputError
from isoframe.motions.formats import loading
from isoframe.motions.formats.source import Hints
from isoframe.motions.reading import read_record
from isoframe.motions.recording import pair_of
from motions import layouts
from motions.layouts import LAYOUTS, saved, shaking

A, DT = shaking(), 0.01

every_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


def assert_holds(path, layout, samples=A, dt=DT):
    recording = read_record([path])
    assert tuple(channel.name for channel in recording.channels) == layout.channels
    assert all("check its units" in each and abs(samples).max() > 40 for each in recording.warnings)
    for channel, expected in zip(recording.horizontals(), (samples, samples / 2), strict=False):
        assert channel.dt == pytest.approx(dt, rel=1e-9)
        assert channel.corrected == layout.corrected
        np.testing.assert_allclose(channel.acceleration, expected, rtol=0, atol=layout.resolution)


@every_layout
@settings(max_examples=15, deadline=None)
@given(arrays(float, st.integers(20, 60), elements=st.floats(-4, 4)), st.sampled_from([0.004, 0.005, 0.02]))
def test_any_samples_come_back(tmp_path_factory, layout, noise, dt):
    samples = np.round(noise, 12) + shaking(len(noise)) / 3
    samples -= samples.mean()
    path = saved(tmp_path_factory.getbasetemp() / "round trip.xlsx", layout.write(samples, dt))
    assert_holds(path, layout, samples, dt)


SAVINGS = {
    "latin-1 and CRLF": lambda text: text.replace("\n", "\r\n").encode("latin-1"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "title row": lambda text: ("Registro para la tesis, capítulo 3\n" + text).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "end-of-file marks": lambda text: (text + "\x1a\x1a").encode(),
}


@every_layout
@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
def test_the_way_of_saving_changes_nothing(tmp_path, layout, save):
    path = tmp_path / "señal de prueba"
    path.write_bytes(save("\n".join([*layout.write(A, DT), ""])))
    assert_holds(path, layout)


@pytest.mark.parametrize("name", [name for name, layout in LAYOUTS.items() if layout.counted])
def test_a_file_cut_short_names_its_last_line(tmp_path, name):
    lines = LAYOUTS[name].write(A, DT)[: -32 if name == "csmip_v2" else -5]
    with pytest.raises(InputError, match=f"line {len(lines)}: the data are cut short"):
        read_record([saved(tmp_path / "cut", lines)])


@every_layout
def test_a_sample_that_is_not_a_number_names_its_line(tmp_path, layout):
    lines = layout.write(A, DT)
    at = len(lines) - (32 if layout.write is layouts.csmip_v2 else 5)
    lines[at] = lines[at].rstrip()[:-7] + "    NaN"
    with pytest.raises(InputError, match=f"line {at + 1}: "):
        read_record([saved(tmp_path / "hole", lines)])


@every_layout
@settings(max_examples=25, deadline=None)
@given(st.floats(0, 1), st.integers(0, 300), st.text("0123456789.,-+eE \t\n;:x", max_size=4))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path_factory, layout, where, lost, junk):
    text = "\n".join(layout.write(A[:24], DT))
    at = round(where * len(text))
    path = saved(tmp_path_factory.getbasetemp() / "damaged", [text[:at] + junk + text[at + lost :]])
    try:
        outcome = all(np.isfinite(channel.acceleration).all() for channel in read_record([path]).channels)
    except InputError as error:
        outcome = str(path) in str(error)
    assert outcome


@pytest.mark.parametrize(
    ("lines", "quantity"),
    [
        (layouts.peer(A, DT, kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "velocity"),
        (layouts.peer(A, DT, kind="DISPLACEMENT TIME HISTORY IN UNITS OF CM"), "displacement"),
        (layouts.smc(A, DT, kind="3 VELOCITY"), "velocity"),
        (layouts.esm(A, DT, kind="DISPLACEMENT", unit="cm"), "displacement"),
        (layouts.cosmos(A, DT, title="Velocity data", unit="cm/sec(05)"), "velocity"),
        ([line.replace("m/seg/seg", "m/seg") for line in layouts.csn(A, DT)], "velocity"),
    ],
)
def test_other_quantities_are_refused_even_with_a_unit_given(tmp_path, lines, quantity):
    with pytest.raises(InputError, match=f"holds {quantity}.*not acceleration"):
        read_record([saved(tmp_path / "other", lines)], Hints(units="g"))


def test_raw_counts_are_refused(tmp_path):
    lines = layouts.cosmos(A, DT, title="Raw acceleration counts", unit="counts (50)")
    with pytest.raises(InputError, match="raw counts"):
        read_record([saved(tmp_path / "v0", lines)])


@pytest.mark.parametrize("name", ["csmip_v2", "cosmos", "asa"])
def test_fields_that_fill_their_width(tmp_path, name):
    strong = np.tile([12.5, 13.25, -4.0, 11.0], 10) * (10 if name == "asa" else 1)
    assert_holds(saved(tmp_path / name, LAYOUTS[name].write(strong, DT)), LAYOUTS[name], strong)


def test_renadic_times_touch_the_samples_from_100_s(tmp_path):
    long = shaking(5100)
    assert_holds(saved(tmp_path / "long", layouts.renadic(long, 0.02)), LAYOUTS["renadic"], long, 0.02)


def test_renadic_parts_are_joined_where_they_overlap(tmp_path):
    whole = shaking(1800)
    first = saved(tmp_path / "parte1.v1", layouts.renadic(whole[:1000], DT))
    second = saved(tmp_path / "parte2.v1", layouts.renadic(whole[737:], DT))
    np.testing.assert_allclose(read_record([first, second]).channels[0].acceleration, whole, atol=1e-3)
    assert "one part of a record" in read_record([first]).warnings[0]
    with pytest.raises(InputError, match="does not overlap"):
        read_record([second, first])


def test_a_file_cut_between_channels_is_noticed(tmp_path):
    v1, v2 = layouts.renadic(A, DT), layouts.csmip_v2(A, DT)
    assert "2 of the record's 3" in read_record([saved(tmp_path / "v1", v1[: len(v1) // 3 * 2])]).warnings[0]
    assert "no closing line" in read_record([saved(tmp_path / "v2", v2[: len(v2) // 3 - 3])]).warnings[0]


def test_a_short_asa_channel_ends_early(tmp_path):
    lines = [line.replace("/200/200/200", "/197/200/200") for line in layouts.asa(A, DT)]
    lines[-3:] = [" " * 10 + line[10:] for line in lines[-3:]]
    channels = read_record([saved(tmp_path / "asa", lines)]).channels
    assert [len(channel.acceleration) for channel in channels] == [197, 200, 200]
    np.testing.assert_allclose(channels[1].acceleration, A, atol=1e-6)


def test_the_agency_s_doubts_are_passed_on(tmp_path):
    lines = [line.replace("DIGITAL COMPLETO", "NO CONFIABLE") for line in layouts.asa(A, DT)]
    assert "REGISTRO NO CONFIABLE" in read_record([saved(tmp_path / "asa", lines)]).warnings[0]


def test_samples_scaled_under_their_old_header_are_noticed(tmp_path):
    lines = layouts.cismid(A, DT)[:13] + layouts.cismid(2 * A, DT)[13:]
    assert "line 8: the samples peak at 2 times" in read_record([saved(tmp_path / "x2", lines)]).warnings[0]


@pytest.mark.parametrize(("write", "line"), [(layouts.peer, 44), (layouts.knet, 31)])
def test_a_file_cut_inside_its_last_number(tmp_path, write, line):
    path = tmp_path / "cut"
    path.write_text("\n".join(write(A, DT))[:-1])
    with pytest.raises(InputError, match=f"line {line}: the file is cut short inside"):
        read_record([path])


@pytest.mark.parametrize(
    ("hints", "message"),
    [
        (Hints(units="g"), "is in cm/s2, not the g given"),
        (Hints(dt=0.02), r"time step is 0\.01 s, not the 0\.02 s given"),
        (Hints(units="cm/s"), "not a unit of acceleration"),
    ],
)
def test_options_may_not_contradict_the_file(tmp_path, hints, message):
    with pytest.raises(InputError, match=message):
        read_record([saved(tmp_path / "a", layouts.cismid(A, DT))], hints)


def test_components_of_unequal_length_and_step_are_reconciled(tmp_path):
    east = saved(tmp_path / "e", layouts.peer(A, 0.01, label="90"))
    north = saved(tmp_path / "n", layouts.peer(A[:50], 0.02, label="0"))
    pair = pair_of("p", read_record([north, east]).horizontals())
    assert (pair.dt, len(pair.x)) == (0.01, 200)
    np.testing.assert_allclose([pair.x[:50], pair.y[:99:2]], [A[:50], A[:50]], atol=1e-6)
    assert not pair.y[99:].any()


def test_components_that_start_at_different_times_are_aligned(tmp_path):
    east = saved(tmp_path / "e", layouts.csn(A, DT))
    north = saved(tmp_path / "n", layouts.csn(A[50:], DT, "HNN", "2020-01-01T00:00:00.500000Z"))
    pair = pair_of("p", read_record([east, north]).horizontals())
    np.testing.assert_array_equal(pair.x[50:], pair.y[50:])


def test_components_must_be_at_right_angles(tmp_path):
    files = [saved(tmp_path / label, layouts.peer(A, DT, label=label)) for label in ("90", "270")]
    with pytest.raises(InputError, match="0 degrees apart"):
        pair_of("p", read_record(files).horizontals())


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(loading.SIZE_LIMIT + 1)
    with pytest.raises(InputError, match="limit of 128 MiB"):
        read_record([tmp_path / "huge"])


@pytest.mark.parametrize("limit", ["MAXIMUM_LINES", "MAXIMUM_NUMBERS"])
def test_a_file_of_too_many_lines_or_numbers_is_refused(tmp_path, monkeypatch, limit):
    path = saved(tmp_path / "long", layouts.csv(A, DT))
    monkeypatch.setattr(loading, limit, 150)
    with pytest.raises(InputError, match=r"more than the limit of .*150"):
        read_record([path])


def test_a_record_too_long_to_analyse_is_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 2,000,000 samples"):
        read_record([saved(tmp_path / "long", ["1", "-1"] * 40_010)], Hints("gal", 0.25))


def test_components_whose_common_step_makes_too_many_samples(tmp_path):
    slow = saved(tmp_path / "e", layouts.peer(shaking(1200), 0.2, label="90"))
    quick = saved(tmp_path / "n", layouts.peer(A, 0.0001, label="0"))
    with pytest.raises(InputError, match="limit of 2,000,000 samples"):
        pair_of("p", read_record([slow, quick]).horizontals())


def test_a_header_that_denies_a_correction(tmp_path):
    lines = [line.replace("BASELINE CORRECTED", "BASELINE CORRECTED : NO") for line in layouts.cismid(A, DT)]
    assert not read_record([saved(tmp_path / "raw", lines)]).channels[0].corrected
