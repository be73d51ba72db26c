import os

import pytest


def test_a_sound_installation(cli):
    status, out, _ = cli("doctor")
    assert (status, "loads. All is well" in out) == (0, True)
    assert f"cache: {os.environ['ISOFRAME_CACHE']}" in out.splitlines()  # the manual says it may be deleted


@pytest.mark.parametrize(
    ("cause", "advice"),
    [
        ("DLL load failed while importing opensees", "Python 3.12"),
        ("mach-o file, but is an incompatible architecture", "another processor"),
        ("libgfortran.so.5: cannot open shared object file", "Reinstall"),
    ],
)
def test_the_cause_that_the_wrapper_hides(cli, tmp_path, monkeypatch, cause, advice):
    """A stand-in for OpenSeesPy fails as the real one does on each system."""
    wrapper = tmp_path / "broken" / "openseespy"
    wrapper.mkdir(parents=True)
    (wrapper / "__init__.py").touch()
    failure = f"try:\n    raise ImportError({cause!r})\nexcept:\n    raise RuntimeError('Failed to import')\n"
    (wrapper / "opensees.py").write_text(failure)
    monkeypatch.setenv("PYTHONPATH", str(wrapper.parent))
    status, _, errors = cli("doctor")
    assert status == 3
    assert cause in errors
    assert advice in errors
