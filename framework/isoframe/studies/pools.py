"""Where jobs run: on this machine's cores, or on a Dask cluster."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from isoframe.errors import AnalysisError, InputError, Place
from isoframe.studies.children import Children

CONNECTION_TIMEOUT = 10
LEAST_QUEUE = 8
"""Jobs that wait at a scheduler even without workers, so that an adaptive cluster starts some."""


@dataclass(frozen=True)
class Pool:
    submit: Callable[[bytes, float | None], Future[bytes]]
    """Takes a pickled job and its timeout."""
    workers: Callable[[], int]
    room: Callable[[int], int]
    """How many jobs to hand out at once, given the workers."""


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    children = Children()
    with ThreadPoolExecutor(workers) as threads:
        try:
            yield Pool(
                submit=lambda *job: threads.submit(children.run, *job),
                workers=lambda: workers,
                room=lambda workers: workers,
            )
        finally:
            children.close()


_CHILDREN = Children()
"""Those of this process, where it is a Dask worker. They end with it."""


def run_case(payload: bytes, timeout: float | None) -> bytes:
    return _CHILDREN.run(payload, timeout)


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    with _client(address) as client:
        executor = client.get_executor(pure=False)

        def connected(call: Callable[[], Any]) -> Any:
            try:
                if client.status != "running":
                    raise ConnectionError(client.status)
                return call()
            except Exception as error:
                advice = "Finished cases are cached: run the study again to go on"
                raise AnalysisError(f"lost the scheduler at {address} ({error}). {advice}") from None

        yield Pool(
            submit=lambda *job: connected(lambda: executor.submit(run_case, *job)),
            workers=lambda: sum(connected(client.nthreads).values()),
            room=lambda workers: max(2 * workers, LEAST_QUEUE),
        )


@contextmanager
def _client(address: str) -> Iterator[Any]:
    place = Place("--scheduler")
    try:
        import distributed
    except ImportError:
        raise InputError('this needs Dask: pip install "isoframe[cluster]"', place) from None
    dask: Any = distributed
    if not address.strip():
        raise InputError("found nothing; expected an address such as tcp://127.0.0.1:8786", place)
    with ExitStack() as stack:
        # Dask logs a traceback for each connection that fails, and the study says that itself.
        for handler in logging.getLogger("distributed").handlers:
            handler.addFilter(_has_no_traceback)
            stack.callback(handler.removeFilter, _has_no_traceback)
        try:
            client = dask.Client(address, timeout=CONNECTION_TIMEOUT, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}", place) from None
        try:
            yield client
        finally:
            with suppress(
                OSError, RuntimeError, CancelledError
            ):  # there may be no scheduler to take leave of
                client.close()


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info
