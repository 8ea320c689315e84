"""Map pure functions over the workers of a Dask scheduler."""

import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from importlib.metadata import version
from typing import Any

from threadpoolctl import threadpool_limits

from corpus_tools._util.errors import FolderError
from lexicon.errors import Diagnostic

_CONNECTING_SECONDS = 10
# Tasks in flight for each worker thread: enough that none idles, and few results wait in memory.
_TASKS_A_THREAD = 4
# Threads assumed at least, so that workers which join later find tasks waiting.
_MIN_THREADS = 8
# Tasks submitted between two counts of the threads, each of which asks the scheduler.
_RECOUNT_TASKS = 64


class Cluster:
    """A client of a Dask scheduler. If a worker dies, the scheduler gives its tasks to another."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise FolderError(
                Diagnostic("--scheduler needs Dask: install garsynas with its extra [cluster]")
            ) from None
        try:
            self._client: Any = distributed.Client(
                address, timeout=_CONNECTING_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise OSError(
                f"No Dask scheduler answers at {address}. Start `dask scheduler`"
            ) from error
        self._lost = (distributed.KilledWorker, CancelledError)

    def close(self) -> None:
        self._client.close()

    def map(self, function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
        """Yield the results in the items' order, holding few of them at once."""
        # As a task's result, the function with its model reaches each worker once, and can be
        # made again if those that hold it die.
        shared = self._client.submit(_checked, _Parcel(function), version("garsynas"), pure=False)
        if not self._client.nthreads():
            logging.getLogger(__name__).warning("Waiting for the scheduler to get a worker.")
        pending: deque[Any] = deque()
        try:
            for count, item in enumerate(items):
                if count % _RECOUNT_TASKS == 0:
                    room = _TASKS_A_THREAD * max(
                        sum(self._client.nthreads().values()), _MIN_THREADS
                    )
                pending.append(self._client.submit(_call, shared, _Parcel(item), pure=False))
                while len(pending) > room:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except self._lost as error:
            raise OSError(
                "The cluster lost its scheduler, or one task killed several workers"
            ) from error


class _Parcel:
    """Keeps Dask from looking inside a list or a tuple for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _checked(function: _Parcel, wanted: str) -> _Parcel:
    if (own := version("garsynas")) != wanted:
        raise OSError(f"A worker has garsynas {own}, not {wanted}")
    return function


def _call(function: _Parcel, item: _Parcel) -> Any:
    # Never lifted, as a worker's threads share it; see `pool.reproducible_arithmetic`.
    threadpool_limits(1, "blas")
    return function.content(item.content)
