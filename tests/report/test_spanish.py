"""No word of the program is left in English, and no word of the user is translated."""

import html
import re
from base64 import b64decode

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import catalogue
import isoframe
from buildings import BEARING, model_of, shaking, small, write_model, write_suite
from isoframe.report.text import assumptions
from isoframe.report.text.locale import Locale
from isoframe.report.text.tables import presented

SPANISH = Locale("es", "tonf")
ONE_CASE = {"bounds": ["lower", "upper"], "eccentricity": 0, "orientations": [0]}
SYMBOLS = "rad max min pmin dcap vmin pcr sax say lrb pen"


def text_of(page):
    """What a reader sees, with the lettering of the figures."""
    figures = [b64decode(each).decode() for each in re.findall(r'svg\+xml;base64,([^"]+)"', page)]
    lettering = [text for each in figures for text in re.findall(r"<text[^>]*>(.*?)</text>", each, re.DOTALL)]
    page = re.sub(r"<(script|style|footer)\b.*?</\1>", " ", page, flags=re.DOTALL)
    return html.unescape(re.sub(r"<[^>]*>", " ", " ".join([page, *lettering])))


def english_in(text, typed=""):
    return catalogue.english_in(text, f"{typed} {SYMBOLS}")


def folder_text(folder):
    """The page, but for the keys and values of the model file; the workbook; and the LaTeX."""
    page = (folder / "report.html").read_text(encoding="utf-8")
    parts = [text_of(re.sub(r'(?s)(<h2 id="assumptions">.*?)<table.*?(<h2|</body)', r"\1\2", page))]
    book = CalamineWorkbook.from_path(folder / "tables.xlsx")
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python()
        columns = (column for column in zip(*rows, strict=True) if column[0] != "Clave")
        parts += {cell for column in columns for cell in column if isinstance(cell, str)}
    assert list((folder / "latex").glob("*.tex"))
    for path in (folder / "latex").glob("*.tex"):
        latex = path.read_text(encoding="utf-8").replace(r"\_", "_").replace(r"\\", " ").replace(r"\-", "")
        parts.append(
            re.sub(r"% Needs.*|\\begin\{longtable.*|\\(begin|end|label)\{.*?\}|\\[a-z]+", " ", latex)
        )
    return " ".join(parts)


def test_the_detector_finds_english():
    assert english_in("Deriva de entrepiso, storey drift of site.zone") == ["drift", "storey"]


def test_a_run_is_all_in_spanish(exported):
    text = folder_text(exported)
    assert english_in(text, typed="año frac script geometry clearance") == []
    assert re.search(r"No cumple \d+ de \d+ verificaciones", text)
    assert "la norma pide 7 pares, y el conjunto de registros tiene 2" in text


def test_the_terminal_speaks_spanish_and_tonf(cli, tmp_path):
    _, out, _ = cli("run", write_model(tmp_path), "--only", "static", "--lang", "es", "--units", "tonf")
    weight = isoframe.open_result(tmp_path / "results" / "model").summary["weight_kN"]
    assert f"Peso {weight / 9.80665:.0f} tonf" in out
    assert english_in(out, typed="small results model clearance") == []
    assert "kN" not in out


def test_a_device_named_like_a_term_keeps_its_name():
    devices = {"system": BEARING, "wall": BEARING}
    model = model_of(small(isolation={"devices": devices, "layout": {"all": "system", "corners": "wall"}}))
    drawings = presented("", isoframe.run(model, only="static").drawings, SPANISH).frame
    assert list(drawings.iloc[:, 0].unique()) == ["sistema", "system", "wall"]
    cost = pd.DataFrame({"item": ["concrete", "devices"], "kind": ["wall", "wall"]})
    assert presented("", cost, SPANISH).frame.to_numpy().tolist() == [
        ["concreto", "muro"],
        ["dispositivos", "wall"],
    ]


def test_only_the_mark_of_a_simulation_is_translated_in_a_records_name():
    names = pd.DataFrame({"record": ["simulated 6", "Ica (simulated)", "simulated Ica", "lower"]})
    shown = presented("", names, SPANISH).frame
    assert list(shown["Registro"]) == ["simulado 6", "Ica (simulado)", "simulated Ica", "lower"]


def test_the_assumptions_give_each_value_in_the_readers_unit():
    changes = {"wind": {"shear": "20 tonf", "allowed_displacement": "1 cm"}}
    changes |= {"isolation.devices.LRB.k2": "70 tonf/m", "floors.roof": {"mass": "90 t"}}
    file = model_of(**changes).file
    grids = assumptions.settings(file, SPANISH), assumptions.properties(file, SPANISH)
    text = " ".join("; ".join(cell for grid in grids for row in grid.rows for cell in row).split())
    for typed in ("wind.shear; 20 tonf", "0.01 m", "k2: 70 tonf/m", "fc: 2800 tonf/m²", "mass: 90 t"):
        assert f"{typed};" in text
    assert "unit_weight: 2.4 tonf/m³" in text
    assert [key for label, key, *_ in grids[0].rows if not label] == []
    assert "kN" not in text


def test_a_comparison_is_all_in_spanish_and_tonf(cli, folder, tmp_path):
    options = ("--lang", "es", "--units", "tonf", "--export", "xlsx,tex")
    status, out, _ = cli("compare", folder, "--out", "out", *options)
    text = f"{out} {folder_text(tmp_path / 'out')}"
    assert (status, english_in(text, typed="result out")) == (0, [])
    assert "kN" not in text
    headings, *rows = CalamineWorkbook.from_path("out/tables.xlsx").get_sheet_by_name("headline").to_python()
    shears = next(row[2:] for row in rows if row[:2] == ["espectral", "Cortante en la base, x (tonf)"])
    spectrum = isoframe.open_result(folder).summary["spectrum"]
    fixed, isolated = (spectrum[bound]["base_shear_x_kN"] for bound in ("fixed", "upper"))
    assert headings[2:] == ["result (base fija)", "result", "result, %"]
    assert shears == pytest.approx(
        [fixed / 9.80665, isolated / 9.80665, 100 * (isolated / fixed - 1)], rel=1e-3
    )


@pytest.mark.slow
def test_a_study_is_all_in_spanish_and_tonf(cli, tmp_path):
    """With limits, incremental analyses and costs at once."""
    write_model(tmp_path, small(analysis=ONE_CASE, members=True, irregularities=[]))
    write_suite(tmp_path, {"r1": shaking(1, 3.0), "r2": shaking(2, 3.0)})
    study = {
        "format": 1,
        "name": "Estudio",
        "model": "model.yaml",
        "records": "suite.yaml",
        "only": ["spectrum"],
        "vary": {"site.zone": [2, 4], "isolation.devices.LRB.k2": [600, 6000]},
        "set": {"isolation.devices.LRB.k1": 60000},
        "limit": {"key": "isolation.devices.LRB.k2", "checks": ["uplift_spectrum", "drift_spectrum"]},
        "ida": {"scales": [1, 4]},
        "plots": {
            "load": {"x": "site.zone", "y": "checks.uplift_spectrum.demand", "limit": 98.0665},
            "price": {"x": "verdict", "y": "cost.total"},
            "lost": {"x": "weight", "y": "weight_kN"},
        },
    }
    options = ("--lang", "es", "--units", "tonf", "--export", "xlsx,tex", "--jobs", 1)
    status, out, _ = cli("study", write_model(tmp_path, study, "study.yaml"), "--out", "out", *options)
    text = f"{out} {folder_text(tmp_path / 'out')}"
    assert (status, english_in(text, typed="estudio small out lost weight none clearance")) == (0, [])
    assert re.search(r"Valor límite, 10(\.0)? tonf", text)
    headings, *rows = CalamineWorkbook.from_path("out/tables.xlsx").get_sheet_by_name("cases").to_python()
    shown, cases = pd.DataFrame(rows, columns=headings), pd.read_csv("out/cases.csv")
    uplift = "Sin levantamiento: carga mínima en un aislador, espectral, demanda (tonf)"
    for heading, column in (("Peso (tonf)", "weight_kN"), (uplift, "checks.uplift_spectrum.demand")):
        assert list(shown[heading]) == pytest.approx(list(cases[column] / 9.80665))
