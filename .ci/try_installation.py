"""Installs isoframe as a stranger would, outside the checkout, and uses it.

python .ci/try_installation.py wheel|git|oldest

`oldest` takes each dependency at its lower bound, and runs some of the tests too.
"""

import json
import os
import stat
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STUDY = "format: 1\nname: Zones\nmodel: ed3.yaml\nvary: {site.zone: [3, 4]}\nonly: [static]\n"
UNGUARDED = "import isoframe\nprint(isoframe.study('study.yaml', jobs=2))\n"
TESTS = [
    "cli/test_record.py",
    "compatibility",
    "files",
    "model/test_loading.py",
    "motions/test_tables.py",
    "report/test_exports.py",
]


def lower_bounds() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert all(">=" in each for each in project["dependencies"])
    return "\n".join(each.replace(">=", "==") for each in project["dependencies"])


def main(source: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "Tesis de María"
        folder.mkdir()
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        environment |= {"ISOFRAME_CACHE": str(folder / "cache"), "NUMBA_CACHE_DIR": str(folder / "cache")}

        def call(*arguments: object) -> None:
            subprocess.run(
                list(map(str, arguments)), cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL
            )

        call(sys.executable, "-m", "venv", "venv")
        scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        pip = scripts / "python", "-m", "pip", "-q"
        if source != "git":
            call(*pip, "wheel", "--no-deps", "-w", "dist", ROOT)
        package = next(folder.glob("dist/*.whl")) if source != "git" else f"git+{ROOT.as_uri()}"
        pins = (
            lower_bounds() if source == "oldest" else (ROOT / "constraints.txt").read_text(encoding="utf-8")
        )
        (folder / "pins.txt").write_text(pins, encoding="utf-8")
        call(*pip, "install", "--no-compile", "-c", "pins.txt", package)

        installed = next(folder.glob("venv/**/site-packages/isoframe"))
        for path in (installed, *installed.rglob("*")):
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        (folder / "study.yaml").write_text(STUDY, encoding="utf-8")
        (folder / "script.py").write_text(UNGUARDED, encoding="utf-8")
        call(scripts / "isoframe", "doctor")
        call(scripts / "isoframe", "new", "ed3")
        call(scripts / "isoframe", "run", "ed3.yaml", "--set", "analysis={bounds: [upper], eccentricity: 0}")
        call(scripts / "isoframe", "study", "study.yaml", "--out", "zones")
        call(scripts / "python", "script.py")
        if source == "oldest":
            call(*pip, "install", "-c", "pins.txt", "pytest", "hypothesis")
            tests = [
                scripts / "pytest",
                "-q",
                "-p",
                "no:cacheprovider",
                "--disable-warnings",
                *(ROOT / "tests" / each for each in TESTS),
            ]
            subprocess.run(tests, cwd=folder, env=environment, check=True)

        # Root ignores the permissions, so look for anything that a read-only installation would have refused.
        assert not [path for path in installed.rglob("*") if path.suffix in (".nbi", ".nbc", ".zip")]
        summary = json.loads((folder / "results" / "ed3" / "summary.json").read_bytes())
        assert abs(summary["static"]["upper"]["v_b_kN"] / 8632.57 - 1) < 0.01  # the thesis's value
        assert summary["history"]["upper"]["energy_error"] < 0.01
        assert len((folder / "zones" / "cases.csv").read_text(encoding="utf-8").splitlines()) == 3
    print(f"Installed ({source}) on Python {sys.version.split()[0]}, and used.")


if __name__ == "__main__":
    main(*sys.argv[1:])
