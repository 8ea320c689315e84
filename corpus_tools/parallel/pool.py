"""Map pure functions over the local cores, or over a cluster.

This process is one of the workers, and each other one joins in as soon as it has started, so a
small job waits for none of them. They are spawned as modules, never by importing the user's script.
`benchmarks.pool` measures this against loky.
"""

import gc
import logging
import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, BinaryIO, Self, TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from corpus_tools._util.notices import LOGGER, notify
from corpus_tools.parallel.dask import Cluster
from corpus_tools.parallel.parent import end_with
from corpus_tools.parallel.sharing import Probe

Progress = Callable[[str, int, int], None]
Item = TypeVar("Item")
Result = TypeVar("Result")

_SWITCH_SECONDS, _WATCH_SECONDS = 0.0005, 0.2
# threadpoolctl cannot limit Apple's Accelerate, which reads its variable as it is loaded.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
_Task = tuple[Callable[[Any], Any], Any, Future[Any]]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _keep_memory() -> None:
    """Once it has freed a large block, glibc keeps smaller ones instead of asking anew for each."""
    np.empty(2**24, np.uint8)


def reproducible_arithmetic() -> threadpool_limits:
    """BLAS rounds differently on more threads, which would make results depend on the jobs."""
    return threadpool_limits(1, "blas")


class Workers:
    """A context manager; no work outlasts it.

    Args:
        jobs: By default the number of cores.
        scheduler: The address of a Dask scheduler, whose workers then do all the work.
    """

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise ValueError(f"jobs is {jobs}, not 1 or more")
        self._jobs = 1 if scheduler else jobs or available_cores()
        self._cluster = Cluster(scheduler) if scheduler else None
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()
        self._others = 0
        self._closing = ExitStack()

    def __enter__(self) -> Self:
        _keep_memory()
        self._closing.enter_context(reproducible_arithmetic())
        # A thread that feeds another process must not wait long for the interpreter's lock.
        self._closing.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_SWITCH_SECONDS)
        if self._cluster:
            self._closing.callback(self._cluster.close)
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.close()

    def check_sharing(self, folder: Path, inputs: Iterable[Path]) -> None:
        """Make sure that a cluster's workers can write in `folder` and read the `inputs`.

        Raises:
            FolderError: If one cannot, or has other files at those paths.
        """
        if self._cluster:
            probe = Probe.placed(folder, list(inputs))
            self._closing.callback(probe.remove)
            self._cluster.check_sharing(probe)

    def start(self, tasks: int, module: str) -> None:
        """Start as many workers as `tasks` can use; each imports `module` before it joins."""
        while self._others < min(self._jobs, tasks) - 1:
            self._closing.callback(_Process(module, self._tasks).stop)
            self._others += 1

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """Results in the items' order, few of them held at once."""
        if self._cluster and items:
            yield from self._cluster.map(function, items)
            return
        self.start(len(items), getattr(function, "func", function).__module__)
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(Future())
            self._tasks.put((function, item, pending[-1]))
            if len(pending) > 4 * self._jobs:
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _result(self, wanted: Future[Result]) -> Result:
        """This process works in its main thread, where Ctrl-C can stop it."""
        while not wanted.done():
            try:
                task = self._tasks.get_nowait()
            except Empty:
                wait([wanted], _WATCH_SECONDS)
                continue
            if task:
                task[2].set_result(task[0](task[1]))
        return wanted.result()


class _Process:
    """Another interpreter, which is sent a function once and then its items one by one."""

    def __init__(self, module: str, tasks: SimpleQueue[_Task | None]) -> None:
        paths = os.pathsep.join(filter(None, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, module, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths, **_ONE_THREAD},
        )
        self._function: object = None
        self._tasks = tasks
        Thread(target=self._feed, daemon=True).start()

    def stop(self) -> None:
        self._process.kill()
        self._tasks.put(None)
        with suppress(OSError):
            self._process.__exit__(None, None, None)

    def _feed(self) -> None:
        with suppress(ValueError, OSError):
            is_ready = self._process.stdout and self._process.stdout.read(1)
            while is_ready and (task := self._tasks.get()):
                try:
                    task[2].set_result(self._run(task[0], task[1]))
                except Exception as error:
                    task[2].set_exception(error)

    def _run(self, function: Callable[[Any], Any], item: object) -> object:
        news, self._function = None if function is self._function else function, function
        requests: Any = self._process.stdin
        answers: Any = self._process.stdout
        try:
            pickle.dump((news, item), requests, pickle.HIGHEST_PROTOCOL)
            requests.flush()
            while isinstance(reply := pickle.load(answers), str):
                notify(reply)
            failed, answer = reply
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise OSError("A worker stopped, perhaps for lack of memory; try --jobs 1") from error
        if failed:
            raise answer
        return answer


class _Relay(logging.Handler):
    """Sends a worker's notices to its parent, which gives each only once."""

    def __init__(self, answers: BinaryIO) -> None:
        super().__init__()
        self._answers = answers

    def emit(self, record: logging.LogRecord) -> None:
        pickle.dump(record.getMessage(), self._answers)
        self._answers.flush()


def _serve(module: str, parent: int) -> None:
    end_with(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The answers need a stream of their own. Libraries write to standard output, and under
    # PYTHONUNBUFFERED it drops the rest of a write that a signal cuts short.
    requests, answers = sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sys.stdout = sys.stderr
    gc.set_threshold(100_000)
    _keep_memory()
    import_module(module)
    LOGGER.addHandler(_Relay(answers))
    function: Any = None
    with reproducible_arithmetic(), suppress(EOFError, OSError, pickle.UnpicklingError):
        answers.write(b"!")
        answers.flush()
        while True:
            news, item = pickle.load(requests)
            function = news or function
            try:
                answer = False, function(item)
            except Exception as error:
                answer = True, error
            pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()
    # The parent has gone, and a usual exit would complain that it cannot flush to it.
    os._exit(0)


if __name__ == "__main__":
    _serve(sys.argv[1], int(sys.argv[2]))
