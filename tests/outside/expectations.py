"""Runs a case in isoframe and on its twin, and compares the whole result."""

import tempfile
from functools import cache
from pathlib import Path

import isoframe
from outside import expect_building, expect_checks, expect_fixed_base, expect_isolated, expect_response
from outside.audit import Audit
from outside.cases import CASES
from outside.isolated_design import IsolatedDesign
from outside.reference import Reference


@cache
def result_of(name, engine="fast"):
    with tempfile.TemporaryDirectory() as folder:
        model, suite = CASES[name].write(Path(folder))
        return isoframe.run(model, only=CASES[name].procedures, records=suite, engine=engine, jobs=1)


@cache
def reference_of(name):
    return Reference(CASES[name])


def audit_of(result, reference):
    audit = Audit(result.summary, result.tables)
    for expect in (*expect_building.EXPECTATIONS, *expect_response.EXPECTATIONS):
        expect(audit, reference)
    if not reference.has_code:
        return audit
    expect_checks.site_and_records(audit, reference)
    if reference.is_isolated:
        design, expectations = (
            IsolatedDesign(reference),
            (*expect_isolated.EXPECTATIONS, *expect_checks.EXPECTATIONS),
        )
    else:
        design, expectations = expect_fixed_base.FixedDesign(reference), expect_fixed_base.EXPECTATIONS
    for expect in expectations:
        expect(audit, reference, design)
    return audit
