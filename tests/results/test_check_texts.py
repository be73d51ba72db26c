"""What a check says beside its numbers: the formula worked out, the place, and the one that governs."""

import math
import re

import pytest

from isoframe.checks.catalogue import check_title, check_titles
from isoframe.checks.check import Check, governing, worked
from isoframe.checks.kinds import declare
from isoframe.messages import Quantity, msg
from sample_buildings import ASCE, CHILE, OFFICE, ONE_CASE, STOREY, checks_of, rectangle, result_of

UNSYMMETRIC = OFFICE | {
    "grid": {"x": [6, 4], "y": [7]},
    "sections": OFFICE["sections"] | {"C": rectangle(0.5, 0.7), "D": rectangle(0.35, 0.6)},
    "storeys": [STOREY, STOREY | {"columns": "D"}, STOREY],
    "base": OFFICE["base"] | {"point_loads": [{"at": [10, 7], "dead": 200}]},
    "isolation": OFFICE["isolation"] | {"layout": "LRB", "moat": {"gap": 0.6, "stiffness": 1e5}},
    "analysis": ONE_CASE,
}
FIXED = UNSYMMETRIC | {"isolation": None}
LINEAR = "static,spectrum"


def value_of(working):
    """Read a formula with its numbers put in. None if it is not arithmetic."""
    text = re.sub(r" (kN/m|kN·m|kN|kPa|m)\b", "", working).replace("/2π", "/(2*pi)")
    for sign, python in (("·", "*"), ("−", "-"), ("²", "**2"), ("√", "sqrt")):
        text = text.replace(sign, python)
    names = {"sqrt": math.sqrt, "pi": math.pi, "g": 9.80665, "max": lambda *values: max(values)}
    return None if re.match(r"[fD]\(", text) else eval(text, names)


@pytest.mark.parametrize(
    ("building", "minimum"),
    [
        (UNSYMMETRIC, 14),
        (UNSYMMETRIC | {"site": CHILE}, 14),
        (UNSYMMETRIC | {"site": ASCE}, 14),
        (FIXED, 8),
        (FIXED | {"site": CHILE}, 2),
    ],
    ids=["E.031", "NCh2745", "ASCE", "E.030", "NCh433"],
)
def test_each_worked_formula_gives_its_number(building, minimum):
    count = 0
    for check in result_of(building, LINEAR).checks.dropna(subset="demand").itertuples():
        sides = re.split(r" (?:<=|>=|<|>) ", check.formula.partition(": ")[2])
        for side, number in zip(sides, (check.demand, check.limit), strict=True):
            working, _, result = side.rpartition(" = ")
            assert float(result.split()[0]) == pytest.approx(number, rel=1e-3), check.formula
            if working and (value := value_of(working)) is not None:
                assert value == pytest.approx(number, rel=3e-3, abs=0.2 * (check.unit == "kN")), check.formula
                count += 1
    assert count >= minimum


def test_a_note_names_the_place_that_governs():
    result = result_of(UNSYMMETRIC, LINEAR)
    notes, loads, rubber = checks_of(result).note, result.design_bearings, result.stability
    assert notes["uplift_spectrum"].startswith(f"bearing {loads.bearing[loads.p_min_kN.idxmin()]}, nominal")
    assert notes["buckling_displaced"].startswith(
        f"bearing {rubber.bearing[rubber.factor_displaced.idxmin()]}"
    )
    assert notes["total_strain"].startswith(f"bearing {rubber.bearing[rubber.total_strain.idxmax()]}")
    # The second storey has the thin columns, and they are thinnest along y.
    assert checks_of(result_of(FIXED, LINEAR)).note["drift_spectrum"].startswith("storey 2, along y")


def test_the_stability_index_is_that_of_the_worst_bound_of_the_dampers():
    """Q goes as drift over shear, which a damper's stiffness lowers."""
    damper = {"kind": "viscous_damper", "c": 3e3, "alpha": 1, "stiffness": 2e4, "bounds": {"c": [0.2, 2]}}
    dampers = {span: {"damper": "D"} for span in ("A1-B1", "A2-B2", "A1-A2", "C1-C2")}
    damped = FIXED | {"storeys": [STOREY | {"dampers": dampers}], "dampers": {"D": damper}}
    site = {"code": "E.030-2003", "zone": 3}
    lower, upper = (
        checks_of(result_of(damped, "spectrum", site=site, analysis={"bounds": [bound]})).demand[
            "stability_index"
        ]
        for bound in ("lower", "upper")
    )
    assert lower > 1.01 * upper


def test_the_distance_to_a_fault_is_asked_once_and_of_the_static_procedure_alone():
    near = result_of(UNSYMMETRIC | {"site": CHILE | {"fault_distance": 5000}}, "spectrum").checks
    assert near.query("id == 'static_fault_distance'").note.tolist() == ["so a dynamic analysis is required"]


def test_the_check_with_the_smallest_margin_governs():
    check = Check("a", "", "")
    assert governing([check.at_most(0.9, 1), check.at_most(8, 10), check.at_most(-1, 0)]).demand == 0.9
    assert governing([check.at_least(3, 2), check.at_least(1.2, 1), check.at_least(130, 100)]).demand == 1.2
    assert governing([check.at_most(1, 0), check.at_most(2, 0), check.needs("data")]).demand == 2
    assert governing([check.at_most(1, 2), check.needs("data")]).status == "not_checked"


def test_numbers_have_four_figures_and_no_exponent():
    assert [worked("{}", each) for each in (0.0123456, -12.3456, 123456.7, -0.0)] == [
        "0.01235",
        "-12.35",
        "123457",
        "0",
    ]


def test_a_formula_follows_the_force_unit():
    """1 tonf is 9.80665 kN. The lever arm, in m, and the factor do not change."""
    terms = Quantity(98066.5, "kN"), Quantity(3.5, "m"), Quantity(196133, "kN·m")
    factor = Check("a", "", "", formula="P·a/M").at_least(1.75, 1, working=worked("{}·{}/{}", *terms))
    assert factor.formula.render("en", "tonf") == "P·a/M: 10000 tonf·3.5 m/20000 tonf·m = 1.75 >= 1"
    basis = worked("{}·{}", 3, Quantity(98.0665, "kPa"))
    stress = Check("a", "", "", formula="σ").at_most(392.266, 294.1995, "kPa", basis=basis)
    assert stress.formula == "σ: 392.3 kPa > 3·98.07 kPa = 294.2 kPa"
    assert stress.formula.render("en", "tonf") == "σ: 40 tonf/m² > 3·10 tonf/m² = 30 tonf/m²"


def test_a_demand_very_near_its_limit_shows_more_digits():
    shear = Check("a", "", "", formula="V").at_least(980.66402, 980.66598, "kN")
    assert shear.formula == "V: 980.66402 kN < 980.66598 kN"
    assert shear.formula.render("en", "tonf") == "V: 99.9999 tonf < 100.0001 tonf"


@pytest.mark.parametrize("building", [UNSYMMETRIC, UNSYMMETRIC | {"site": CHILE}, FIXED])
def test_no_formula_keeps_a_force_in_kn_under_tonf(building):
    result = result_of(building, LINEAR)
    in_kn = [formula for formula in result.checks.formula if re.search("kN|kPa", formula)]
    in_tonf = [result.message(formula).render("en", "tonf") for formula in in_kn]
    assert len(in_kn) >= 3
    assert [formula for formula in in_tonf if re.search("kN|kPa", formula)] == []


def test_a_title_is_found_from_its_id():
    assert check_title("drift_spectrum").render("es") == "Deriva de entrepiso, espectral"
    assert check_title("site_spectrum") == "Site spectrum over the code's"
    assert check_titles("overturning, wind_tunnel") == "Overturning factor; wind_tunnel"


def test_an_id_cannot_be_declared_for_two_checks():
    with pytest.raises(ValueError, match="already declared"):
        declare("wind", msg("Storey drift"))
