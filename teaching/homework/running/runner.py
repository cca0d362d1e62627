"""Run notebooks side by side, each in a process of its own, within limits.

`worker.py` is what runs in that process, and lists the messages that it sends back.
"""

import json
import multiprocessing
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

import psutil
from tqdm import tqdm

from .plan import Step

Key = TypeVar("Key")
_GLANCE = 0.05  # seconds between looks at a process
_SECONDS_TO_DIE = 5  # for a process that has been killed
# Stored results hold only the wording of a reason, so this is how a timeout is known.
_ENDLESS = "Is there an endless loop?"
_WORKER_SETTINGS = (
    # One thread each, since there is a notebook on every core already.
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    # Without this, a new process would import any coursework.py in the current folder.
    "PYTHONSAFEPATH",
)


def cores() -> int:
    """The cores that this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Limits:
    seconds: float  # for one statement, or one test
    megabytes: float  # beyond what Python and the course need
    jobs: int  # notebooks at once


@dataclass
class Result:
    """What came of running one notebook's steps."""

    # By each test's key: its "mark" and "message".
    tests: dict[str, dict[str, Any]] = field(default_factory=dict)
    # By each step's number: the "text", "figures" and "errors" that it showed.
    cells: dict[str, dict[str, Any]] = field(default_factory=dict)
    # By place, such as "7.0" for the first statement of step 7: why it was left out.
    stopped: dict[str, str] = field(default_factory=dict)
    # A fault that is not the student's.
    failure: str = ""
    # By each test's key: the student's values that it saw, as text.
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    # Packages and files that the notebook wanted, and this computer has not.
    lacked: list[str] = field(default_factory=list)
    # Names that earned marks, and were later given a worse value.
    contradicted: list[str] = field(default_factory=list)

    @property
    def settled(self) -> bool:
        """Would it be the same on a quieter machine, or one with more installed?"""
        slow = any(_ENDLESS in reason for reason in self.stopped.values())
        return not (self.failure or self.lacked or slow)


def _context() -> Any:
    """Choose how multiprocessing is to start each worker."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    # Importing NumPy, SciPy and pandas takes longer than most homework, so do it once.
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["teaching.homework.running.worker", "scipy.stats"])
    return context


def _family(pid: int) -> list[psutil.Process]:
    """List a process and all that it has started, or nothing if it has gone."""
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _megabytes(pid: int) -> float:
    total = 0
    for process in _family(pid):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


def _kill(process: Any) -> None:
    """End a worker, and anything that the notebook started."""
    for member in _family(process.pid):
        with suppress(psutil.Error):
            member.kill()
    process.join(_SECONDS_TO_DIE)


class _Meter:
    """Measures a worker's time and memory against the limits."""

    def __init__(self, pid: int, limits: Limits) -> None:
        self._pid = pid
        self._limits = limits
        self._began = time.monotonic()  # when the latest statement did
        self._memory_checked = self._began
        self._baseline = 0.0  # megabytes in use before the first statement

    def begin_statement(self, now: float) -> None:
        self._began = now
        if not self._baseline:
            self._baseline = _megabytes(self._pid)

    def overrun(self, now: float) -> str:
        """Say which limit has been passed, in words for the student, or "" if none has."""
        limits = self._limits
        if now - self._began > limits.seconds:
            return f"Stopped after {limits.seconds:g} seconds. {_ENDLESS}"
        if now - self._memory_checked > _GLANCE:  # too slow to do for every message
            self._memory_checked = now
            if _megabytes(self._pid) - self._baseline > limits.megabytes:
                return f"Stopped for using over {limits.megabytes:g} MB of memory."
        return ""


def _next_message(pipe: Any) -> list[Any]:
    """Wait a moment for the worker's next message. If none comes, make up a "silence"."""
    if pipe.poll(_GLANCE):
        return json.loads(pipe.recv_bytes())
    return ["silence"]


def _add_finding(result: Result, kind: str, content: list[Any]) -> None:
    if kind == "cell":
        number, shown = content
        result.cells[str(number)] = shown
    elif kind == "test":
        key, verdict, values = content
        result.tests[key] = verdict
        result.values[key] = values
    elif kind == "lacked":
        result.lacked = sorted(set(result.lacked + content))
    elif kind == "contradicted":
        result.contradicted = sorted(set(result.contradicted + content))


def _watch(
    process: Any, pipe: Any, result: Result, limits: Limits, stop: threading.Event
) -> bool:
    """Follow one attempt at a notebook, and fill in `result` from the worker's messages.

    Return True if that result is final. Return False if a statement crashed or passed a
    limit: it is then in `result.stopped`, for the next attempt to leave out.
    """
    meter = _Meter(process.pid, limits)
    place = None  # of the statement that is running
    overrun = ""
    while not overrun and not stop.is_set():
        try:
            kind, *content = _next_message(pipe)
        except (EOFError, OSError, ValueError):
            break  # the worker has died
        now = time.monotonic()
        if kind in ("done", "failed"):
            result.failure = "".join(content)  # "failed" gives a reason, and "done" none
            return True
        if kind == "begin":
            place = content[0]
            meter.begin_statement(now)
        elif kind != "silence":
            _add_finding(result, kind, content)
        elif not process.is_alive() and not pipe.poll():
            break  # it has died, and left nothing more to read
        if place is not None:
            overrun = meter.overrun(now)

    # With no statement to blame, another attempt would fare no better. After `stop` there
    # must be none either, and the wording does not matter: `run_all` reads no more results.
    if place is None or stop.is_set():
        result.failure = "Python could not be started."
        return True
    result.stopped[place] = overrun or "Python crashed here."
    return False


def _run(
    context: Any, steps: list[Step], limits: Limits, figures: bool, stop: threading.Event
) -> Result:
    """Run a notebook, afresh after each statement that has to be left out."""
    from .worker import work

    stopped: dict[str, str] = {}  # shared by the attempts, so it grows with each
    while True:
        result = Result(stopped=stopped)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            receiver, sender = context.Pipe(duplex=False)
            process = context.Process(
                target=work, args=(sender, steps, stopped, figures, folder)
            )
            with receiver:
                with sender:  # with our copy closed, the pipe ends when the worker does
                    process.start()
                try:
                    if _watch(process, receiver, result, limits, stop):
                        return result
                finally:
                    _kill(process)


@contextmanager
def _worker_environment() -> Iterator[None]:
    """For a while, set to 1 each of the workers' settings that the user has not set."""
    added = [name for name in _WORKER_SETTINGS if not os.environ.get(name)]
    for name in added:
        os.environ[name] = "1"
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]


def run_all(
    plans: Mapping[Key, list[Step]], limits: Limits, label: str, figures: bool = False
) -> Iterator[tuple[Key, Result]]:
    """Run every plan, with a progress bar, and yield each result as it comes.

    A plan is one notebook's steps, and its key comes back with its result. `label` heads
    the bar. With `figures`, the results keep what the notebooks draw.
    """
    if not plans:
        return
    with _worker_environment():
        context = _context()
        stop = threading.Event()  # tells every thread to give up, as after Ctrl-C
        pool = ThreadPoolExecutor(limits.jobs)  # each thread watches one worker
        try:
            keys = {
                pool.submit(_run, context, steps, limits, figures, stop): key
                for key, steps in plans.items()
            }
            finished = as_completed(keys)
            for future in tqdm(finished, desc=label, total=len(plans), unit="notebook"):
                try:
                    result = future.result()
                except (OSError, EOFError) as error:
                    result = Result(failure=f"Python could not be started: {error}")
                yield keys[future], result
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
