"""One bounded pool of low-priority worker processes, for work that would hold up other users' pages."""

import atexit
import json
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from ..core.errors import KhlabError
from ..core.progress import Converging, Progress

WORKERS = 3
MAX_JOBS = 12
_IDLE_S = 300
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_Value = TypeVar("_Value")
_lock = threading.Lock()
_running: set["Job[Any]"] = set()
_executors: WeakSet[Any] = WeakSet()


class Cancelled(KhlabError):
    """Raised inside the work, by its progress callback."""


class Job(Generic[_Value]):
    """`work(progress)` in a worker. It outlives the page's rerun, and talks to the page through two small files."""

    def __init__(self, work: Callable[[Progress], _Value]) -> None:
        with _lock:
            if len(_running) >= MAX_JOBS:
                raise KhlabError(f"The server is busy with {MAX_JOBS} long calculations; try again in a minute.")
            self._folder = Path(tempfile.mkdtemp(prefix="khlab-job-"))
            self._future: Future[_Value] = _queue.submit(_in_a_worker, work, self._folder)
            _running.add(self)
        self._future.add_done_callback(self._tidy)

    def _tidy(self, future: object) -> None:
        _running.discard(self)
        shutil.rmtree(self._folder, ignore_errors=True)

    @property
    def done(self) -> bool:
        return self._future.done()

    def progress(self) -> tuple[float, str]:
        try:
            fraction, text, figures = json.loads((self._folder / "progress").read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return (1.0, "Done") if self.done else (0.0, "Waiting for a worker")
        return min(max(fraction, 0.0), 1.0), Converging(text, **figures) if figures else text

    def cancel(self) -> None:
        if not self._future.cancel():
            shutil.rmtree(self._folder, ignore_errors=True)  # the worker finds it gone at its next report

    def result(self) -> _Value:
        try:
            return self._future.result()
        except CancelledError:
            raise Cancelled("The calculation was cancelled.") from None
        except BrokenExecutor:
            raise KhlabError("A worker process stopped, perhaps for lack of memory; run it again.") from None

    def when_done(self, receive: Callable[[_Value], None]) -> None:
        self._future.add_done_callback(
            lambda future: None if future.cancelled() or future.exception() else receive(future.result())
        )


class _Worker:
    """One process in an executor of its own, since an executor fails all that it holds when any process dies."""

    def __init__(self) -> None:
        self._executor: Any = None

    def run(self, work: Callable[[Progress], _Value], folder: Path) -> _Value:
        try:
            return self._attempt(work, folder)
        except BrokenExecutor:
            if (folder / "progress").exists():
                raise
            return self._attempt(work, folder)  # it died while idle, so this work is not to blame

    def _attempt(self, work: Callable[[Progress], _Value], folder: Path) -> _Value:
        try:
            with _lock:
                if not folder.exists():
                    raise Cancelled("The calculation was cancelled.")
                self._executor = self._executor or one_worker()
                future: Future[_Value] = self._executor.submit(_run, work, folder)
            return future.result()
        except BrokenExecutor:
            with _lock:
                self.stop()
            raise

    def stop(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(kill_workers=True)
            self._executor = None


_workers = [_Worker() for _ in range(WORKERS)]
# The last one in is the first out, so that one user's jobs go to the process that has already loaded the kernels.
_idle = deque(_workers)
_queue = ThreadPoolExecutor(WORKERS, "khlab-job")


def _in_a_worker(work: Callable[[Progress], _Value], folder: Path) -> _Value:
    worker = _idle.pop()
    try:
        return worker.run(work, folder)
    finally:
        _idle.append(worker)


@atexit.register  # or the executors would be collected after the modules that they need
def shut_down() -> None:
    """Cancel every job and end the workers. A later job starts new ones."""
    with _lock:
        for job in list(_running):
            job.cancel()
        for worker in _workers:
            worker.stop()
        for executor in list(_executors):  # a sampling's
            executor.shutdown(kill_workers=True)


def one_worker() -> Any:
    """joblib's executor, because the standard one would run Streamlit's script again in every worker."""
    from joblib.externals.loky import ProcessPoolExecutor

    made = ProcessPoolExecutor(1, timeout=_IDLE_S, initializer=_start_worker, initargs=(os.getpid(),), env=_ONE_THREAD)
    _executors.add(made)
    return made


def _start_worker(server_pid: int) -> None:
    def end_with_the_server() -> None:
        if sys.platform == "win32":  # where a process keeps its dead parent's id
            server = multiprocessing.parent_process()
            assert server is not None
            server.join()
        else:
            while os.getppid() == server_pid:
                time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the workers too, but the server ends them
    threading.Thread(target=end_with_the_server, daemon=True).start()
    if sys.platform != "win32":
        os.nice(19)


def _run(work: Callable[[Progress], _Value], folder: Path) -> _Value:
    lock, last = threading.Lock(), 0.0

    def progress(fraction: float, text: str) -> None:
        nonlocal last
        with lock:
            if not folder.exists():
                raise Cancelled("The calculation was cancelled.")
            figures = vars(text) if isinstance(text, Converging) else None
            if figures or time.monotonic() - last > 0.1:
                last = time.monotonic()
                with suppress(OSError):
                    (folder / "next").write_text(json.dumps([fraction, text, figures]), encoding="utf-8")
                    (folder / "next").replace(folder / "progress")

    progress(0, "Starting")
    return work(progress)
