"""What a site spectrum does to the checks of a run."""

import pytest

import isoframe
from buildings import model_of, small
from catalogue import untranslated
from codes.test_site import E030, FIXED, PERU, G, points


def result_under(values, building):
    model = model_of(small(site=PERU | {"spectrum": points(values)}, irregularities=[], **building))
    return isoframe.run(model, only="static", jobs=1)


def passed(summary):
    return {check["id"] for check in summary["checks"] if check["status"] == "pass"}


def test_the_codes_own_spectrum_to_four_decimals_passes():
    assert "site_spectrum" in passed(result_under(E030, FIXED).summary)


@pytest.mark.parametrize(("factor", "building"), [(G / 8, FIXED), (1 / 8, FIXED), (0.75, {}), (1.5 * G, {})])
def test_no_check_passes_on_a_spectrum_with_a_warning(factor, building):
    result = result_under(factor * E030, building)
    summary = result.summary
    assert not [name for name in passed(summary) if "spectrum" in name or name.endswith("_static")]
    assert any("site.spectrum: a spectrum" in note for note in summary["notes"])
    texts = *summary["notes"], *(check["note"] for check in summary["checks"])
    assert [text for text in texts if "site" in text and untranslated(result.message(text))] == []
