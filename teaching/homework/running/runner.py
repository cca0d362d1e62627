"""Run notebooks side by side, each in a process of its own, within limits."""

import json
import multiprocessing
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

import psutil
from tqdm import tqdm

from .plan import Step

Key = TypeVar("Key")
_GLANCE = 0.05  # seconds between looks at a process
_ENDLESS = "Is there an endless loop?"


def cores() -> int:
    """The cores that this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Limits:
    seconds: float  # for one statement, or one test
    megabytes: float  # beyond what Python and the course need
    jobs: int


@dataclass
class Result:
    tests: dict[str, dict[str, Any]] = field(default_factory=dict)  # mark, message
    cells: dict[str, dict[str, Any]] = field(default_factory=dict)  # what each step showed
    stopped: dict[str, str] = field(default_factory=dict)  # by place: why
    failure: str = ""  # a fault that is not the student's
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # that each test saw
    lacked: list[str] = field(default_factory=list)  # packages and files
    contradicted: list[str] = field(default_factory=list)  # names, after they were marked

    @property
    def settled(self) -> bool:
        """Would it be the same on a quieter machine, or one with more installed?"""
        slow = any(_ENDLESS in reason for reason in self.stopped.values())
        return not (self.failure or self.lacked or slow)


def _context() -> Any:
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    # Importing NumPy, SciPy and pandas takes longer than most homework, so do it once.
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["teaching.homework.running.worker", "scipy.stats"])
    return context


def _family(pid: int) -> list[psutil.Process]:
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


def _watch(
    process: Any, pipe: Any, result: Result, limits: Limits, stop: threading.Event
) -> bool:
    """Follow one attempt. Return False if a statement had to be stopped."""
    place, reason = None, "Python crashed here."
    began = looked = time.monotonic()
    baseline = 0.0
    while not stop.is_set():
        try:
            kind, *content = json.loads(pipe.recv_bytes() if pipe.poll(_GLANCE) else '[""]')
        except (EOFError, OSError, ValueError):
            break
        now = time.monotonic()
        if kind == "begin":
            baseline = baseline or _megabytes(process.pid)
            place, began = content[0], now
        elif kind == "cell":
            result.cells[str(content[0])] = content[1]
        elif kind == "test":
            result.tests[content[0]], result.values[content[0]] = content[1:]
        elif kind == "lacked":
            result.lacked = sorted({*result.lacked, *content})
        elif kind == "contradicted":
            result.contradicted = sorted({*result.contradicted, *content})
        elif kind in ("done", "failed"):
            result.failure = "".join(content)
            return True
        elif not process.is_alive() and not pipe.poll():
            break
        if place is not None and now - began > limits.seconds:
            reason = f"Stopped after {limits.seconds:g} seconds. {_ENDLESS}"
            break
        if place is not None and now - looked > _GLANCE:
            looked = now
            if _megabytes(process.pid) - baseline > limits.megabytes:
                reason = f"Stopped for using over {limits.megabytes:g} MB of memory."
                break
    if place is None or stop.is_set():
        result.failure = "Python could not be started."
        return True
    result.stopped[place] = reason
    return False


def _run(
    context: Any, steps: list[Step], limits: Limits, figures: bool, stop: threading.Event
) -> Result:
    """Run a notebook, afresh after each statement that has to be left out."""
    from .worker import work

    result, finished = Result(), False
    while not finished:
        result = Result(stopped=result.stopped)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            ours, theirs = context.Pipe(duplex=False)
            process = context.Process(
                target=work, args=(theirs, steps, result.stopped, figures, folder)
            )
            with ours:
                with theirs:
                    process.start()
                try:
                    finished = _watch(process, ours, result, limits, stop)
                finally:
                    for member in _family(process.pid):
                        with suppress(psutil.Error):
                            member.kill()
                    process.join(5)
    return result


def run_all(
    plans: Mapping[Key, list[Step]], limits: Limits, label: str, figures: bool = False
) -> Iterator[tuple[Key, Result]]:
    """Run every plan, with a progress bar, and yield each result as it comes."""
    if not plans:
        return
    # There is a notebook on every core already; and without the last setting, a new
    # process would import any coursework.py in the current folder.
    settings = (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "PYTHONSAFEPATH",
    )
    added = [name for name in settings if not os.environ.get(name)]
    os.environ.update(dict.fromkeys(added, "1"))
    context, stop = _context(), threading.Event()
    pool = ThreadPoolExecutor(limits.jobs)
    try:
        futures = {
            pool.submit(_run, context, steps, limits, figures, stop): key
            for key, steps in plans.items()
        }
        for future in tqdm(as_completed(futures), label, len(plans), unit="notebook"):
            try:
                result = future.result()
            except (OSError, EOFError) as error:
                result = Result(failure=f"Python could not be started: {error}")
            yield futures[future], result
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        for name in added:
            del os.environ[name]
