import pytest

import isoframe
from buildings import BEARING, model_of, shaking, small, write_suite


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """A small run with every procedure, whose names would be markup or formulas if they were let."""
    work = tmp_path_factory.mktemp("report")
    device, section = "=1+1 <i>$x_$", "</script>&_%"
    content = small(
        name="<u>Año</u> $\\frac$ {0}",
        isolation={"devices": {device: BEARING | {"capacity": 0.5}}, "layout": device},
        analysis={"bounds": ["fixed", "lower", "upper"], "eccentricity": 0, "orientations": [0]},
    )
    content["sections"][section] = content["sections"].pop("C")
    content["storeys"][0]["columns"] = section
    suite = write_suite(work, {"[a] #1": shaking(1, 4.0), "_lower": shaking(2, 4.0, peak=2.0)})
    isoframe.run(model_of(content), records=suite, out=work / "result", jobs=1)
    return work / "result"


@pytest.fixture(scope="session")
def exported(folder, tmp_path_factory):
    out = tmp_path_factory.mktemp("exports") / "out"
    isoframe.open_result(folder, lang="es", units="tonf").save(out, export="xlsx,tex")
    return out
