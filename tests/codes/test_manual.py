"""The manual names every check and every value of every code."""

import re

import pytest

from buildings import SMALL
from isoframe.codes.asce7.site import AsceSite
from isoframe.codes.nch2745.site import ChileSite
from isoframe.readers.modelfile.site import PeruSite
from shared_data import ROOT

SITES = [
    *(PeruSite(**SMALL["site"] | {"code": f"E.030-{year}", "zone": 3}) for year in (2003, 2016, 2018, 2026)),
    ChileSite(code="NCh2745-2013", zone=2, soil="C", category="II"),
    AsceSite(code="ASCE7-16", sms=1.5, sm1=0.6, tl=8),
]


@pytest.mark.parametrize("site", SITES, ids=[site.code for site in SITES])
def test_every_name_is_in_the_manual(site):
    pages = [ROOT / "docs" / "codes.md", *(ROOT / "docs" / "codes").glob("*.md")]
    named = set(re.findall(r"`(\w+?)(?:_\*)?`", "".join(page.read_text(encoding="utf-8") for page in pages)))
    for isolated in (True, False):
        code = site.code_for("concrete_frame", isolated=isolated)
        names = {*code.values, *code.clauses}
        assert {name for name in names if not {name, name.rpartition("_")[0]} & named} == set()
