import re

import numpy as np
import pandas as pd

from isoframe.report.pages.tabular import TabularReport
from isoframe.report.plots.style import new_figure
from isoframe.report.text.locale import Locale
from isoframe.report.text.tables import presented


def cells(page):
    return re.findall(r"<t[dh](?: [^>]*)?>(.*?)</t[dh]>", page)


def test_columns_are_labelled_and_names_stay_text():
    table = pd.DataFrame(
        {"name": ["<i>lower", "lower"], "bound": ["lower", "upper"], "p_min_kN": [-1234.5, np.nan]}
        | {"storeys.0.repeat": [3, 6], "ok": [True, False]}
    )
    figure, (panel,) = new_figure()
    panel.plot([0, 1])
    figure.set_label("Cost")
    locale = Locale("es")
    page = TabularReport(
        locale, "<script>", {"a": presented("a", table, locale)}, {"b": figure}, ["a & b"]
    ).page()
    assert cells(page) == [
        *("Límite", "Nombre", "Carga axial mínima (kN)", "storeys.0.repeat", "ok"),
        *("inferior", "&lt;i&gt;lower", "-1\N{NO-BREAK SPACE}234", "3", "sí"),
        *("superior", "lower", "", "6", "no"),
    ]
    assert "<script>" not in page
    assert "<strong>Cost</strong>" in page
    assert page.count("data:image/svg+xml") == 1
