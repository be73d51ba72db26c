"""A spreadsheet takes a cell that starts with =, +, - or @ for a formula, unless it is a number."""

import csv
import shutil
from dataclasses import replace

import pandas as pd

import isoframe
from isoframe.files.csv_tables import csv_text
from isoframe.results.folder import write_output
from shared_data import ROOT

OLD_RUN = ROOT / "tests" / "compatibility" / "format_1" / "result"
NAMES = ["=2+3", "+A1", "-x", "@SUM(1)", "\t=1", "'=2+3", "''-a", "'tis", "-1", "a=b", "NA", 'a,"b"\nc', "ñ"]


def test_formulas_get_an_apostrophe_and_numbers_do_not():
    table = pd.DataFrame({"=name": ["=2+3", "-1.5e3", "-"], "mixed": [-2, "-a", None], "x_m": [-1 / 3, 0, 2]})
    assert list(csv.reader(csv_text(table).splitlines())) == [
        ["'=name", "mixed", "x_m"],
        ["'=2+3", "-2", "-0.3333333"],
        ["-1.5e3", "'-a", "0"],
        ["-", "", "2"],
    ]
    assert table.iloc[0, 0] == "=2+3"


def test_a_new_folder_gives_back_every_name(tmp_path):
    table = pd.DataFrame({"device": NAMES, "-kind": "007", "true": "True", "value": -1.5})
    result = replace(isoframe.open_result(OLD_RUN), tables={"names": table})
    write_output(result, tmp_path)
    with (tmp_path / "names.csv").open(encoding="utf-8", newline="") as file:
        risky = {cell for row in csv.reader(file) for cell in row if cell.strip()[0] in "=+-@"}
    assert risky == {"-1", "-1.5"}
    again = isoframe.open_result(tmp_path)
    pd.testing.assert_frame_equal(again.names, table)
    assert again.provenance == result.provenance


def test_an_old_folder_keeps_its_apostrophes(tmp_path):
    shutil.copytree(OLD_RUN, tmp_path, dirs_exist_ok=True)
    (tmp_path / "bearings.csv").write_text("device\n=2+3\n'=2+3\n")
    assert list(isoframe.open_result(tmp_path).bearings.device) == ["=2+3", "'=2+3"]


def test_the_table_of_checks_names_the_values_that_each_rests_on(tmp_path):
    result = isoframe.open_result(OLD_RUN)
    first, second, *_ = result.summary["checks"]
    first["rests_on"] = ["drift_limit", "zone_factor"]
    second.pop("rests_on", None)
    write_output(result, tmp_path)
    written = pd.read_csv(tmp_path / "checks.csv", keep_default_na=False)
    assert list(written.rests_on[:2]) == list(result.checks.rests_on[:2]) == ["drift_limit, zone_factor", ""]
