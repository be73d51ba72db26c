import numpy as np
import pytest

from buildings import shaking, write_model
from isoframe import InputError
from isoframe.motions.export import suite_files
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import read_suite
from isoframe.motions.target import Target

MOTION = np.column_stack([shaking(duration=20), shaking(2, duration=20)[:, 0]])
TARGET = Target(lambda periods: 4 / np.maximum(periods, 0.5), (0.5, 1.0), (0.3, 1.0))


def suite_file(folder, scaling="none", **pair):
    times = 0.01 * np.arange(len(MOTION))
    np.savetxt(
        folder / "all.txt", np.column_stack([times, MOTION[:, [2, 0, 1]]]), header="t UD EW NS", comments=""
    )
    for axis, values in zip("xyz", MOTION.T, strict=True):
        np.savetxt(folder / f"{axis}.txt", np.column_stack([times, values]))
    return write_model(
        folder, {"format": 1, "scaling": scaling, "pairs": [{"name": "a", "units": "m/s2"} | pair]}
    )


@pytest.mark.parametrize("pair", [{"file": "all.txt"}, {"x": "x.txt", "y": "y.txt", "z": "z.txt"}])
def test_the_vertical_component_is_read_only_on_request(tmp_path, pair):
    path = suite_file(tmp_path, **pair)
    motion = read_suite(path, vertical=True).records[0].motion
    assert np.column_stack([motion.x, motion.y, motion.z]) == pytest.approx(MOTION)
    assert read_suite(path).records[0].motion.z is None


@pytest.mark.parametrize("scaling", ["amplitude", "matched"])
def test_it_takes_the_pairs_factor(tmp_path, scaling):
    prepared = prepare(read_suite(suite_file(tmp_path, scaling, file="all.txt"), vertical=True), TARGET)
    factor = prepared.provenance[0]["scale_factor"]
    assert np.abs(prepared.pairs[0].z).max() == pytest.approx(factor * np.abs(MOTION[:, 2]).max())
    assert prepared.pairs[0].z.shape == prepared.pairs[0].x.shape


def test_a_pair_without_one_is_refused(tmp_path):
    with pytest.raises(InputError, match="needs a recorded vertical component"):
        read_suite(suite_file(tmp_path, x="x.txt", y="y.txt"), vertical=True)


@pytest.mark.parametrize(("label", "sign"), [("UP", 1), ("DOWN", -1), ("DN", -1)])
def test_a_channel_that_points_down_is_turned_over(tmp_path, label, sign):
    path = suite_file(tmp_path, file="all.txt", columns=["t", label, "EW", "NS"])
    assert read_suite(path, vertical=True).records[0].motion.z == pytest.approx(sign * MOTION[:, 2])


def test_an_exported_suite_keeps_it(tmp_path):
    prepared = prepare(read_suite(suite_file(tmp_path, file="all.txt", scale=2), vertical=True), TARGET)
    for name, text in suite_files(prepared).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (record,) = read_suite(tmp_path / "suite.yaml", vertical=True).records
    assert record.motion.z == pytest.approx(2 * MOTION[:, 2])
