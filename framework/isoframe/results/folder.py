"""The files of a result folder."""

import json
import os
from pathlib import Path
from typing import Any

from isoframe.errors import InputError, Place
from isoframe.files.csv_tables import read_csv, text_columns, write_csv
from isoframe.messages import Message
from isoframe.readers.modelfile.relocating import as_read_from, as_saved_in
from isoframe.results.output import FORMAT, RunOutput

_FIRST_TEXT_COLUMNS = ("record", "bearing", "device", "member", "section", "pier", "link", "item")
"""Those of folders that list no `text_columns`, and whose text has no guard against spreadsheets."""


def write_output(output: RunOutput, folder: Path) -> None:
    texts = {name: text_columns(table) for name, table in output.tables.items()}
    provenance = output.provenance | {"tables": sorted(output.tables), "text_columns": texts}
    messages = [message.as_json() for message in output.messages.values()]
    for name, content in (("summary", output.summary), ("provenance", provenance), ("messages", messages)):
        text = json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False)
        (folder / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    (folder / "model.yaml").write_text(as_saved_in(folder, output.model_text), encoding="utf-8")
    for name, table in {**output.tables, "checks": output.checks}.items():
        write_csv(table, folder / f"{name}.csv")


def read_output(folder: Path) -> RunOutput:
    if not os.path.isfile(folder / "summary.json"):  # noqa: PTH113  Path.is_file raises for a bad name
        raise InputError(f"{folder} is not a result folder: it has no summary.json")
    try:
        summary, provenance = (_read_json(folder / f"{name}.json") for name in ("summary", "provenance"))
        if summary["format"] != FORMAT:
            raise InputError(
                f"format {summary['format']} needs a later isoframe", Place(folder / "summary.json")
            )
        texts = provenance.pop("text_columns", {})
        tables = {
            name: read_csv(
                folder / f"{Path(name).name}.csv",
                texts.get(name, _FIRST_TEXT_COLUMNS),
                guarded=name in texts,
            )
            for name in provenance.pop("tables")
        }
        model_text = as_read_from(folder, (folder / "model.yaml").read_text(encoding="utf-8"))
        stored = _read_json(folder / "messages.json") if (folder / "messages.json").exists() else []
        messages = {str(each): each for each in map(Message.from_json, stored)}
        return RunOutput(summary, tables, provenance, model_text, messages=messages)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"the results in {folder} are damaged: {error}") from None


def _read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())
