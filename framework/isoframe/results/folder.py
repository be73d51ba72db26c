"""The files of a result folder."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from isoframe.errors import InputError, Place
from isoframe.model.relocating import as_read_from, as_saved_in
from isoframe.results.findings import Findings
from isoframe.results.summary import FORMAT

_TEXT_COLUMNS = dict.fromkeys(
    ("record", "bearing", "device", "member", "section", "pier", "link", "item"), str
)


def write_findings(findings: Findings, folder: Path) -> None:
    provenance = findings.provenance | {"tables": sorted(findings.tables)}
    for name, content in (("summary", findings.summary), ("provenance", provenance)):
        text = json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False)
        (folder / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    (folder / "model.yaml").write_text(as_saved_in(folder, findings.model_text), encoding="utf-8")
    for name, table in {**findings.tables, "checks": findings.checks}.items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.7g", lineterminator="\n")


def read_findings(folder: Path) -> Findings:
    if not (folder / "summary.json").is_file():
        raise InputError(f"{folder} is not a result folder: it has no summary.json")
    try:
        summary, provenance = (_read_json(folder / f"{name}.json") for name in ("summary", "provenance"))
        if summary["format"] != FORMAT:
            raise InputError(
                f"format {summary['format']} needs a later isoframe", Place(folder / "summary.json")
            )
        tables = {
            name: pd.read_csv(folder / f"{Path(name).name}.csv", dtype=_TEXT_COLUMNS, keep_default_na=False)
            for name in provenance.pop("tables")
        }
        model_text = as_read_from(folder, (folder / "model.yaml").read_text(encoding="utf-8"))
        return Findings(summary, tables, provenance, model_text)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"the results in {folder} are damaged: {error}") from None


def _read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())
