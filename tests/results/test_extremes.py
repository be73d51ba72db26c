"""The pruned search against the full product."""

import numpy as np
import pytest

from isoframe.numerics import peaks as extremes
from isoframe.numerics.peaks import Outputs


def coordinates(kind, rng, count):
    if kind == "noise":
        return rng.normal(size=(count, 90))
    waves = np.sin(np.outer(np.arange(count), rng.uniform(0.01, 0.5, 20)) + rng.uniform(0, 6, 20))
    smooth = waves @ rng.normal(size=(20, 90)) * 10.0 ** rng.uniform(-4, 3, 90)
    if kind == "spike":
        smooth[:, 5], smooth[-1, 5] = 0.0, 1e5
    return 0 * smooth if kind == "still" else smooth


@pytest.mark.parametrize("kind", ["smooth", "noise", "spike", "still"])
@pytest.mark.parametrize("count", [100, 1500])
def test_peaks_are_those_of_the_full_product(kind, count):
    rng = np.random.default_rng(3)
    matrix = rng.normal(size=(900, 12)) @ rng.normal(size=(12, 90)) + 0.01 * rng.normal(size=(900, 90))
    matrix[::10] = 0.0
    values = coordinates(kind, rng, count).astype(np.float32)
    expected = np.abs(matrix @ values.T).max(axis=1)
    assert Outputs(matrix).peaks(values) == pytest.approx(expected, rel=2e-5)


def test_outputs_that_the_history_leaves_at_rest_are_not_taken_for_large():
    """As symmetry does: their terms cancel, so no bound can close in on them."""
    rng = np.random.default_rng(5)
    values, matrix = coordinates("smooth", rng, 1500).astype(np.float32), rng.normal(size=(900, 90))
    values[:, 45:], matrix[::2, 45:] = values[:, :45], -matrix[::2, :45]
    expected = np.abs(matrix @ values.T).max(axis=1)
    assert Outputs(matrix).peaks(values) == pytest.approx(expected, rel=2e-5, abs=1e-6 * expected.max())


def test_a_reduced_basis_from_one_history_gives_the_true_peaks_of_any_other(monkeypatch):
    rng = np.random.default_rng(4)
    matrix = rng.normal(size=(900, 12)) @ rng.normal(size=(12, 90)) + 0.01 * rng.normal(size=(900, 90))
    histories = [
        coordinates(kind, rng, 1001).astype(np.float32) for kind in ("still", "smooth", "spike", "noise")
    ]
    histories[1][:, 7] = 0.0
    for misfit in (extremes.MISFIT, np.inf):  # as shipped, and with the first basis kept for all
        monkeypatch.setattr(extremes, "MISFIT", misfit)
        for first in range(4):
            outputs = Outputs(matrix)
            for values in histories[first:] + histories[:first]:
                assert outputs.peaks(values) == pytest.approx(np.abs(matrix @ values.T).max(axis=1), rel=2e-5)
