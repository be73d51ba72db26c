import pytest

from buildings import write_model
from isoframe.readers.modelfile.commas import comma_warnings
from isoframe.readers.modelfile.loading import load_with_settings


@pytest.mark.parametrize(
    ("setting", "advice"),
    [
        ("grid.x=[7,2,7,2]", "7.2"),
        ("grid={y: [6, 7,5m]}", "7.5m"),
        ("analysis.orientations=[22,5]", "22.5"),
        ("grid.x=[7, 2, 7, 2]", None),
        ("grid.x=[7.2,7.2]", None),
        ("grid.x=[6m,7m]", None),
        ("analysis.orientations=[0,45,90]", None),
    ],
)
def test_commas_that_may_be_decimal_ones(tmp_path, setting, advice):
    warnings = comma_warnings(load_with_settings(write_model(tmp_path), [setting]))
    assert [warning.split("write ")[1] for _, warning in warnings] == ([advice] if advice else [])


@pytest.mark.parametrize("command", ["check", "export", pytest.param("view", marks=pytest.mark.slow)])
def test_the_commands_warn_once_and_go_on(cli, tmp_path, command):
    status, _, errors = cli(command, write_model(tmp_path), "--set", "grid.x=[7,2,7,2]")
    assert (status, errors.count("--set, grid.x: 7,2,7,2 is read as 4 numbers")) == (0, 1)
