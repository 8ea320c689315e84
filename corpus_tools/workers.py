"""Map a pure function over recordings, on the local cores."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Result = TypeVar("Result")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def ordered_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Iterator[Result]]:
    """Results in the items' order, few of them held at once. No work outlasts the block.

    Threads suffice, as the kernels, the FFT and BLAS all release the interpreter's lock.
    """

    def results() -> Iterator[Result]:
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()

    pool = ThreadPoolExecutor(jobs)
    try:
        yield results()
    finally:
        pool.shutdown(cancel_futures=True)


def reproducible_arithmetic() -> threadpool_limits:
    """BLAS rounds differently on more threads, which would make results depend on the jobs."""
    return threadpool_limits(1, "blas")
