"""The rule of the released study zones.yaml imports these formulas, and users have copies of it."""

from importlib import import_module

import pytest


@pytest.mark.parametrize(
    "name",
    [
        "e030.hazard.hazard",
        "e031.hazard.b_m",
        "e031.hazard.sa_m",
        "e031.stability.a_r",
        "e031.stability.p_cr",
    ],
)
def test_a_released_rule_finds_its_formulas(name):
    module, _, function = name.rpartition(".")
    assert callable(getattr(import_module(f"isoframe.codes.{module}"), function))
