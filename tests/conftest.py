import pytest

from isoframe.cli.main import main


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in a scratch folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return end.value.code or 0, captured.out, captured.err

    return run


@pytest.fixture(autouse=True, scope="session")
def _private_cache(tmp_path_factory):
    """Results that an earlier run left in the user's cache must not stand in for the code under test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ISOFRAME_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("ISOFRAME_LANG", raising=False)
        yield
