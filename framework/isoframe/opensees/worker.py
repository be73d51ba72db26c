"""The child process: `python -m isoframe.opensees.worker FOLDER` runs the job in that folder."""

import pickle
import sys
import time
from pathlib import Path

from isoframe.errors import AnalysisError
from isoframe.messages import Message
from isoframe.opensees import procedures
from isoframe.opensees.version import require_supported


def main(folder: Path) -> None:
    answers = []
    failure: tuple[Message, bool] | None = None  # with whether OpenSees ran and found no solution
    try:
        require_supported(procedures.ops.version())  # what was loaded may not be what pip installed
        for name, arguments, is_query in pickle.loads((folder / "job").read_bytes()):
            function = getattr(procedures, name, None) or getattr(procedures.ops, name)
            start = time.perf_counter()
            value = function(*arguments)
            if is_query:
                answers.append((value, time.perf_counter() - start))
    except procedures.NotConverged as error:
        failure = error.args[0], True
    except AnalysisError as error:
        failure = error.message, False
    with (folder / "answers").open("wb") as file:
        pickle.dump((answers, failure), file)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
