"""ASCE 7-16 by hand, for SMS = 1.5, SM1 = 0.9 and TL = 4 s."""

import pytest

from isoframe.codes.asce7.site import AsceSite

G = 9.80665
CODE = AsceSite(code="ASCE7-16", sms=1.5, sm1=0.9, tl=4).isolation_code("steel_ocbf")


@pytest.mark.parametrize(("period", "sa"), [(0, 0.6), (0.06, 1.05), (0.4, 1.5), (3, 0.3), (6, 0.1)])
def test_the_spectrum(period, sa):
    assert CODE.acceleration(period) == pytest.approx(sa * G)


def test_damping_factors():
    assert CODE.damping_factor([0.01, 0.2, 0.4, 0.45, 0.7]) == pytest.approx([0.8, 1.5, 1.9, 1.95, 2.0])


def test_the_displacement():
    assert CODE.displacement(3.0, 0.2) == pytest.approx(G * 0.9 * 3 / (39.4784 * 1.5), rel=1e-5)


def test_the_displacement_has_no_branch_beyond_tl():
    assert CODE.displacement(5.0, 0.2) == pytest.approx(G * 0.9 * 5 / (39.4784 * 1.5), rel=1e-5)


def test_the_superstructure():
    assert CODE.r_a == 3 * 3.25 / 8
    assert [CODE.fixed_base_shear(t, ()) for t in (3.0, 5.0)] == pytest.approx([0.2 / 3.25, 0.044])


def test_bearing_loads():
    loads = CODE.bearing_loads(vertical_analysed=False)
    assert (*loads["maximum"], loads["minimum"][0]) == pytest.approx((1.5, 1.0, 0.2, 0.6))
