"""Problem 6 of docs/validation.md: the shear test of MASTODON's lead-rubber element.

Source: github.com/idaholab/mastodon, commit 64e8b1da1f8c, test/tests/materials/lr_isolator.
"""

import numpy as np
import pandas as pd
import pytest

from rig import by_law, by_opensees, device
from shared_data import needs_shared
from validation.published import THIRD_PARTY, documented

LOAD, DASHPOT, DT = 1439.52, 128.0, 0.005
GEOMETRY = {
    "diameter": 0.5334,
    "cover": 0.0127,
    "lead_diameter": 0.1397,
    "layers": 16,
    "layer_thickness": 0.009525,
    "shim_thickness": 0.00476,
    "shear_modulus": 870,
}
STORED = {"Energy (kN·m)": 113.9, "Force near zero displacement (kN)": 239.8, "Peak force (kN)": 352.4}
# Three quarters of a sine of 2 s, whose speed starts at its peak within one step.
ANGLES = np.pi * DT * np.arange(300)
DISPLACEMENT = np.r_[0, 0, 0.00059, 0.002356 + 0.15 * np.sin(ANGLES)]
VELOCITY = np.r_[0, 0, 0.2356, 0.4712 * np.cos(ANGLES)]


def shear(drive, heating=True):
    entry = {"k1": 29609.5, "k2": 1128.12, "qd": 199.262, "hysteresis": "smooth", "axial_softening": True}
    law = device(kind="lead_rubber", geometry=GEOMETRY, heating=heating, **entry).law({}, LOAD)
    path = np.column_stack(np.broadcast_arrays(DISPLACEMENT, 0.0, LOAD / law.kv))
    return drive(law, path, DT)[:, 0] + DASHPOT * VELOCITY


def figures(force):
    energy = np.sum((force[1:] + force[:-1]) / 2 * np.diff(DISPLACEMENT))
    return dict(zip(STORED, (energy, -force[202], np.abs(force).max()), strict=True))


@pytest.mark.parametrize("drive", [by_law, by_opensees])
def test_the_stored_energy_and_forces(drive):
    for row, found in figures(shear(drive)).items():
        assert [STORED[row], found] == pytest.approx(documented("6.", row), rel=0.003)
        assert found == pytest.approx(STORED[row], rel=0.05 if "Peak" in row else 0.015)


def test_without_heating_the_stored_force_is_missed():
    row = "Force near zero displacement (kN)"
    assert figures(shear(by_law, heating=False))[row] > 1.05 * STORED[row]


@needs_shared
def test_the_path_and_the_figures_are_those_of_the_stored_loop():
    stored = pd.read_csv(THIRD_PARTY / "6_heating" / "stored.csv")
    assert stored.displacement_m.to_numpy() == pytest.approx(DISPLACEMENT, abs=5e-5)
    assert stored.velocity_m_s.to_numpy() == pytest.approx(VELOCITY, abs=1e-3)  # 0.13 kN in the dashpot
    assert figures(stored.shear_kN.to_numpy()) == pytest.approx(STORED, abs=0.06)
