"""Where jobs run: on this machine's cores, or on a Dask cluster.

Either way, a case runs in a child process, so that one that hangs or crashes takes nothing else with it.
"""

import logging
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isoframe.errors import AnalysisError, InputError, Place
from isoframe.messages import LANGUAGE_VARIABLE, Message, msg
from isoframe.studies.job import JobResult
from isoframe.studies.worker import end_with_children

MAXIMUM_SILENCE = 1800.0
"""Seconds without progress, after which a case counts as hung whatever its timeout."""
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class WorkerProcess:
    """One worker process, which runs one case after another."""

    def __init__(self) -> None:
        # Its temporary files go here too, so that none is left when it is killed.
        self.scratch = tempfile.TemporaryDirectory(prefix="isoframe-", ignore_cleanup_errors=True)
        self.log = Path(self.scratch.name) / "log"
        search_path = filter(None, (str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH")))
        environment = os.environ | dict.fromkeys(_THREAD_COUNTS, "1")
        environment |= {"PYTHONPATH": os.pathsep.join(search_path), "TMPDIR": self.scratch.name}
        environment[LANGUAGE_VARIABLE] = "en"  # what a case stores must not depend on the language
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
        self.heard = time.monotonic()
        self.overdue: Message | None = None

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
                self.overdue = msg("not finished within the timeout of {seconds:g} s", seconds=timeout)
            elif now - self.heard > MAXIMUM_SILENCE:
                self.overdue = msg("no progress for {seconds:g} s", seconds=MAXIMUM_SILENCE)
        if self.overdue:
            self.kill()

    def _crash(self) -> JobResult:
        lines = self.log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        output = lines[-1] if lines else msg("it left no message, as when memory runs out")
        reason = msg(
            "its process ended with status {status}: {output}", status=self.process.returncode, output=output
        )
        return JobResult("crashed", reason)


class WorkerProcesses:
    """A pool with a worker process for each thread that asks. Each starts when first needed."""

    def __init__(self) -> None:
        self.lock, self.closed = threading.Lock(), False
        self.idle: list[WorkerProcess] = []
        self.busy: set[WorkerProcess] = set()

    def run(self, payload: bytes, timeout: float | None) -> bytes:
        with self.lock:
            if self.closed:
                return JobResult("failed", msg("the study was stopped")).encoded()
            while self.idle and not self.idle[-1].usable:
                self.idle.pop().close()
            worker = self.idle.pop() if self.idle else WorkerProcess()
            self.busy.add(worker)
        try:
            return worker.run(payload, timeout)
        finally:
            with self.lock:
                self.busy.remove(worker)
                if self.closed:
                    worker.close()
                else:
                    self.idle.append(worker)

    def close(self) -> None:
        with self.lock:
            self.closed = True
            for worker in self.busy:
                worker.kill()
            while self.idle:
                self.idle.pop().close()


CONNECTION_TIMEOUT = 10
MINIMUM_QUEUE = 8
"""The jobs that wait at a scheduler even without workers, so that an adaptive cluster starts some."""


@dataclass(frozen=True)
class Pool:
    """The workers of a study, local or remote."""

    submit: Callable[[bytes, float | None], Future[bytes]]
    """The function that takes a pickled job and its timeout in s."""
    workers: Callable[[], int]
    room: Callable[[int], int]
    """The number of jobs to submit at once, given the number of workers."""


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    """Yield a pool of processes on this machine, and end them afterwards."""
    processes = WorkerProcesses()
    with ThreadPoolExecutor(workers) as threads:
        try:
            yield Pool(
                submit=lambda *job: threads.submit(processes.run, *job),
                workers=lambda: workers,
                room=lambda workers: workers,
            )
        finally:
            processes.close()


_WORKERS = WorkerProcesses()
"""The worker processes of this process, where it is a Dask worker. They end with it."""


def run_case(payload: bytes, timeout: float | None) -> bytes:
    return _WORKERS.run(payload, timeout)


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    """Yield a pool on the Dask cluster whose scheduler has this address."""
    with _client(address) as client:
        executor = client.get_executor(pure=False)

        def connected(call: Callable[[], Any]) -> Any:
            try:
                if client.status != "running":
                    raise ConnectionError(client.status)
                return call()
            except Exception as error:
                problem = msg(
                    "lost the scheduler at {address} ({error}). "
                    "Finished cases are cached: run the study again to go on",
                    address=address,
                    error=error,
                )
                raise AnalysisError(problem) from None

        yield Pool(
            submit=lambda *job: connected(lambda: executor.submit(run_case, *job)),
            workers=lambda: sum(connected(client.nthreads).values()),
            room=lambda workers: max(2 * workers, MINIMUM_QUEUE),
        )


@contextmanager
def _client(address: str) -> Iterator[Any]:
    place = Place("--scheduler")
    try:
        import distributed
    except ImportError:
        raise InputError(msg('this needs Dask: pip install "isoframe[cluster]"'), place) from None
    dask: Any = distributed
    if not address.strip():
        raise InputError(msg("found nothing; expected an address such as tcp://127.0.0.1:8786"), place)
    with ExitStack() as stack:
        # Dask logs a traceback for each connection that fails, and the study says that itself.
        for handler in logging.getLogger("distributed").handlers:
            handler.addFilter(_has_no_traceback)
            stack.callback(handler.removeFilter, _has_no_traceback)
        try:
            client = dask.Client(address, timeout=CONNECTION_TIMEOUT, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            problem = msg("cannot reach a Dask scheduler at {address}: {error}", address=address, error=error)
            raise InputError(problem, place) from None
        try:
            yield client
        finally:
            with suppress(OSError, RuntimeError, CancelledError):  # the scheduler may be gone
                client.close()


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info
