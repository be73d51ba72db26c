"""The worker process: `python -m isoframe.studies.worker` answers the jobs that come down its input."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from queue import SimpleQueue

HEARTBEAT = 1.0
TASKKILL_TIMEOUT = 10.0


def end_with_children(pid: int) -> None:
    """End a worker and its OpenSees process, if any. This can fail, so the caller ends the worker too."""
    if sys.platform == "win32":
        arguments, quiet = ["taskkill", "/F", "/T", "/PID", str(pid)], subprocess.DEVNULL
        with suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(arguments, stdout=quiet, stderr=quiet, timeout=TASKKILL_TIMEOUT, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def main() -> None:
    # The pipes move aside, so that nothing that a library reads or prints can get into them.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    lock, last_sent = threading.Lock(), 0.0

    def listen() -> None:
        """Queue the jobs, and end this process when the input ends, as it does however the study ends."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                jobs.put(pickle.load(requests))
        end_with_children(os.getpid())
        os._exit(0)

    def send(message: bytes | None) -> None:
        nonlocal last_sent
        with lock:
            pickle.dump(message, answers)
            answers.flush()
            last_sent = time.monotonic()

    def heartbeat() -> None:
        if time.monotonic() - last_sent > HEARTBEAT:
            send(None)

    threading.Thread(target=listen, daemon=True).start()
    from isoframe.studies.evaluation import answer

    while True:
        payload = jobs.get()
        send(None)
        send(answer(payload, heartbeat))


if __name__ == "__main__":
    main()
