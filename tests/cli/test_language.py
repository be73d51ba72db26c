"""Every command speaks Spanish, in its help and in the errors of its arguments too."""

import pytest

from catalogue import english_in
from compatibility.surface import pinned

COMMANDS = sorted(fact.split()[2:-1] for fact in pinned() if fact.endswith(" --lang"))


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_the_help_is_in_spanish(cli, command):
    status, out, _ = cli(*command, "--help", "--lang", "es")
    usage, _, body = out.partition("\n\n")
    descriptions = " ".join(
        line.strip().rpartition("  ")[2]
        for line in body.splitlines()
        if line.strip()[:2] != "--" or "  " in line.strip()
    )
    assert (status, usage.split()[0]) == (0, "Uso:")
    assert english_in(descriptions, typed="fast static modal spectrum history") == []


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("run", "Falta el argumento 'MODEL'"),
        ("rum", "No existe el comando 'rum'"),
        ("record info", "Falta el argumento"),
        ("run a.yaml --job 2", "No existe la opción --job"),
        ("run a.yaml --jobs two", "El valor de '--jobs' no es válido: se esperaba un número entero"),
        ("run a.yaml --out", "La opción '--out' necesita un valor"),
        ("run a.yaml b.yaml", "Sobran argumentos (b.yaml)"),
    ],
)
def test_a_wrong_argument_is_told_in_spanish(cli, monkeypatch, arguments, expected):
    monkeypatch.setenv("ISOFRAME_LANG", "es")
    status, _, err = cli(*arguments.split())
    assert status == 2
    assert expected in err


def test_the_option_wins_over_the_variable_and_lasts_for_one_command(cli, monkeypatch):
    assert cli("--lang=es", "check", "--help")[1].startswith("Uso:")
    assert cli("check", "--help")[1].startswith("Usage:")
    monkeypatch.setenv("ISOFRAME_LANG", "fr")
    assert cli("check", "--help", "--lang", "en")[1].startswith("Usage:")
    assert cli("check", "--help")[::2] == (2, "Error: ISOFRAME_LANG: found 'fr'; expected one of: en, es\n")
