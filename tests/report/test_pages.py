"""report.html and the model's page, as text and in a browser."""

import re
from string import Formatter

import pytest

import isoframe
from browser import tab  # noqa: F401
from buildings import write_model
from isoframe.report import labels, wording


def test_the_report_in_a_browser(folder, tab):  # noqa: F811
    result, page = isoframe.open_result(folder), tab.page
    page.goto((folder / "report.html").as_uri())
    page.wait_for_selector("#space[data-ready]")
    assert (folder / "report.html").stat().st_size < 10e6
    assert page.inner_text("h1") == result.summary["name"]
    failed = (result.checks.status == "fail").sum()
    assert page.inner_text("h1 + .verdict p").startswith(f"Fails {failed} of")
    assert page.locator(".verdict li").count() == failed
    assert f"{result.summary['design']['d_tm_m']:.3f} m" in page.inner_text(".numbers")
    checks = page.text_content(".checks").replace("≤", "<=").replace("≥", ">=")
    for column in ("title", "clause", "formula"):
        assert all(text in checks for text in result.checks[column])
    row = page.locator("tr", has_text="modelling.rigid_zone").inner_text()
    assert row.split()[-2:] == ["0.5", "default"]
    assert "default" not in page.locator("tr", has_text="analysis.eccentricity").first.inner_text()

    assert len(list(result.plots)) == 14
    assert (
        page.evaluate("[...document.images].filter(each => each.naturalWidth).length") == 14 + 1
    )  # profiles twice
    assert {"</script>&_%", "Bearing =1+1 <i>$x_$"} <= set(
        page.locator("#space .legendtext").all_text_contents()
    )
    page.click("#space .updatemenu-header")
    page.locator("#space .updatemenu-dropdown-button").nth(1).click()
    period = result.summary["modal"]["nominal"]["periods_s"][0]
    page.wait_for_selector(f"#space .legendtext:has-text('mode 1: {period:.2f} s')")


@pytest.mark.slow
def test_the_view_turns_under_the_mouse(cli, tmp_path, tab):  # noqa: F811
    cli("view", write_model(tmp_path))
    page, eye = tab.page, "document.getElementById('space').layout.scene.camera.eye.x"
    page.goto((tmp_path / "model_view.html").as_uri())
    page.wait_for_selector("#space[data-ready]")
    before = page.evaluate(eye)
    page.mouse.move(300, 400)
    page.mouse.down()
    page.mouse.move(450, 400, steps=4)
    page.wait_for_timeout(300)
    page.mouse.up()
    page.wait_for_function(f"Math.abs({eye} - {before}) > 0.1")


def test_view_shows_the_model_and_spares_other_files(cli, tmp_path):
    model = write_model(tmp_path)
    assert cli("view", model, "--set", "storeys.0.repeat=3", "--lang", "es")[0] == 0
    page = (tmp_path / "model_view.html").read_text(encoding="utf-8")
    assert "3 pisos, 46 elementos y 6 aisladores" in page  # 3 × 6 columns and 4 × 7 beams
    assert cli("view", model, "--out", model)[0] == 2
    assert cli("view", model, "--lang", "fr")[0] == 2


def test_every_phrase_of_a_report_has_its_spanish(folder, monkeypatch):
    missing = set()

    class Watched(dict):
        def get(self, text, default):
            if text and text not in self:
                missing.add(text)
            return super().get(text, default)

    catalogue = Watched(wording.phrases())
    monkeypatch.setattr(wording, "phrases", lambda: catalogue)
    page = isoframe.open_result(folder, lang="es")._repr_html_()
    assert missing == set()
    assert re.search(r"No cumple \d+ de \d+ verificaciones", page)
    assert "la norma pide 7 pares, y el conjunto tiene 2" in page
    assert "Storey drift" not in page


def test_the_spanish_keeps_the_values_of_the_english():
    def fields(text):
        return {name for _, name, _, _ in Formatter().parse(text) if name}

    catalogue = wording.phrases()
    assert {*labels.LABELS.values(), *labels.TERMS.values(), *labels.TITLES.values()} <= set(catalogue)
    assert [text for text, said in catalogue.items() if fields(text) != fields(said)] == []


def test_the_terminal_speaks_spanish_and_tonf(cli, tmp_path):
    _, out, _ = cli("run", write_model(tmp_path), "--only", "static", "--lang", "es", "--units", "tonf")
    weight = isoframe.open_result(tmp_path / "results" / "model").summary["weight_kN"]
    assert f"Peso {weight / 9.80665:.0f} tonf" in out
    assert re.search(r"Small: (No cumple|Cumple) \d+", out)
    assert "kN" not in out
