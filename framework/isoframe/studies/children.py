"""Cases run in child processes, so that one that hangs or crashes takes nothing else with it."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from isoframe.studies.job import JobResult
from isoframe.studies.worker import end_with_children

LONGEST_SILENCE = 1800.0
"""Seconds without progress, after which a case counts as hung whatever its timeout."""
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Child:
    """One worker process, which runs one case after another."""

    def __init__(self) -> None:
        # Its temporary files go here too, so that none is left when it is killed.
        self.scratch = tempfile.TemporaryDirectory(prefix="isoframe-", ignore_cleanup_errors=True)
        self.log = Path(self.scratch.name) / "log"
        search_path = filter(None, (str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH")))
        environment = os.environ | dict.fromkeys(_THREAD_COUNTS, "1")
        environment |= {"PYTHONPATH": os.pathsep.join(search_path), "TMPDIR": self.scratch.name}
        with self.log.open("wb") as log:
            # In a group of its own, which Ctrl-C does not reach: the study ends it.
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "isoframe.studies.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self.started: float | None = None
        self.heard, self.overdue = time.monotonic(), ""

    @property
    def usable(self) -> bool:
        return not self.overdue and self.process.poll() is None

    def run(self, payload: bytes, timeout: float | None) -> bytes:
        self.started, self.heard, finished = None, time.monotonic(), threading.Event()
        watchdog = threading.Thread(target=self._watch, args=(finished, timeout), daemon=True)
        watchdog.start()
        try:
            return self._exchange(payload)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.kill()
            return (JobResult("timeout", self.overdue) if self.overdue else self._crash()).encoded()
        finally:
            finished.set()
            watchdog.join()

    def kill(self) -> None:
        if self.process.returncode is None:
            end_with_children(self.process.pid)
            # Where that failed, its OpenSees process ends when it next reports progress and nothing listens.
            self.process.kill()
        self.process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()
        self.scratch.cleanup()

    def _exchange(self, payload: bytes) -> bytes:
        requests, answers = self.process.stdin, self.process.stdout
        assert requests is not None
        assert answers is not None
        pickle.dump(payload, requests)
        requests.flush()
        while (message := pickle.load(answers)) is None:
            self.heard = time.monotonic()
            self.started = self.started or self.heard
        return bytes(message)

    def _watch(self, finished: threading.Event, timeout: float | None) -> None:
        while not self.overdue and not finished.wait(0.1):
            now = time.monotonic()
            if timeout and self.started and now - self.started > timeout:
                self.overdue = f"not finished within the timeout of {timeout:g} s"
            elif now - self.heard > LONGEST_SILENCE:
                self.overdue = f"no progress for {LONGEST_SILENCE:g} s"
        if self.overdue:
            self.kill()

    def _crash(self) -> JobResult:
        lines = self.log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        said = lines[-1] if lines else "it left no message, as when memory runs out"
        return JobResult("crashed", f"its process ended with status {self.process.returncode}: {said}")


class Children:
    """As many workers as there are threads that ask at once. Each starts when it is first needed."""

    def __init__(self) -> None:
        self.lock, self.closed = threading.Lock(), False
        self.idle: list[Child] = []
        self.busy: set[Child] = set()

    def run(self, payload: bytes, timeout: float | None) -> bytes:
        with self.lock:
            if self.closed:
                return JobResult("failed", "the study was stopped").encoded()
            while self.idle and not self.idle[-1].usable:
                self.idle.pop().close()
            child = self.idle.pop() if self.idle else Child()
            self.busy.add(child)
        try:
            return child.run(payload, timeout)
        finally:
            with self.lock:
                self.busy.remove(child)
                if self.closed:
                    child.close()
                else:
                    self.idle.append(child)

    def close(self) -> None:
        with self.lock:
            self.closed = True
            for child in self.busy:
                child.kill()
            while self.idle:
                self.idle.pop().close()
