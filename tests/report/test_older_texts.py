"""The texts of a folder from before messages.json are translated and converted where that is safe."""

import html
import json
import shutil

import pytest

import isoframe
from isoframe.report.pages import run as run_page
from isoframe.report.text.locale import Locale
from isoframe.results.folder import read_output, write_output
from isoframe.results.older import texts_as_stored
from shared_data import ROOT

OLDER = ROOT / "tests" / "compatibility" / "format_1" / "result"


def with_first_check(folder, **texts):
    shutil.copytree(OLDER, folder, dirs_exist_ok=True)
    summary = json.loads((folder / "summary.json").read_bytes())
    summary["checks"][0] |= texts
    (folder / "summary.json").write_text(json.dumps(summary), encoding="utf-8")
    return read_output(folder)


@pytest.mark.parametrize(
    ("formula", "in_tonf"),
    [
        ("P: 980.7 kN − 1961 kN = -980.7 kN < 0 kN", "P: 100 tonf − 200 tonf = -100 tonf < 0 tonf"),
        ("P·a/M: 98066 kN·3.5 m/196133 kN·m = 1.75 >= 1", "P·a/M: 10000 tonf·3.5 m/20000 tonf·m = 1.75 >= 1"),
        ("σ: 49.03 kN/0.5 = 98.07 kPa <= 981 kPa", "σ: 5 tonf/0.5 = 10 tonf/m² <= 100 tonf/m²"),
        ("√(98066 kN/m·g/980.7 kN)", "√(10000 tonf/m·g/100 tonf)"),
        ("V: 980.66402 kN < 980.66598 kN", "V: 99.9999 tonf < 100.0001 tonf"),
        ("P: 293.5 − 378.2 = -84.7 < 0 kN", "P: 293.5 − 378.2 = -84.7 < 0 kN"),
    ],
)
def test_a_formula_is_converted_whole_or_not_at_all(tmp_path, formula, in_tonf):
    output = with_first_check(tmp_path, formula=formula)
    assert output.message(formula).render("en", "tonf") == in_tonf
    assert output.message(formula).render("en", "kN") == formula
    assert (formula in texts_as_stored(output, "en", "tonf")) == ("kN" in in_tonf)


def test_a_note_is_translated_part_by_part_and_a_title_by_its_id(tmp_path):
    note, title = (
        "bearing upper, upper bound; 3 of 20 fail; words of no known kind",
        "A title that has since changed",
    )
    output = with_first_check(tmp_path, note=note, title=title)
    known = "aislador upper, límite superior; no cumplen 3 de 20"
    assert output.message(note).render("es") == f"{known}; words of no known kind"
    assert output.message(title).render("es").startswith("Fuerza ")
    note = "bearing A1; 3 of 20 fail"
    assert (
        with_first_check(tmp_path, note=note).message(note).render("es") == "aislador A1; no cumplen 3 de 20"
    )
    assert output.summary["checks"][0]["note"] in texts_as_stored(output, "es", "kN")
    assert texts_as_stored(output, "en", "kN") == []


def test_the_report_says_what_stays_as_stored_even_when_saved_again(tmp_path, monkeypatch):
    monkeypatch.setattr(run_page, "_pictures", lambda *_: [])
    write_output(read_output(OLDER), tmp_path)
    result = isoframe.open_result(tmp_path)
    page = html.unescape(run_page.run_report(result, Locale("es", "tonf")))
    assert "la norma pide 7 pares, y el conjunto de registros tiene 2" in page
    assert "208.3 − 185.4 = 22.89 ≥ 0 kN" in page
    assert page.count("Una versión anterior de isoframe") == 1
    assert "An earlier isoframe" not in run_page.run_report(result, Locale("en"))
