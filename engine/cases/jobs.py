"""One bounded pool of low-priority worker processes, for work that would hold up other users' pages."""

import json
import os
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar

from ..errors import KhlabError
from ..numerics import Progress

WORKERS = 3
MAX_JOBS = 12
_IDLE_S = 300

_Value = TypeVar("_Value")
_lock = threading.Lock()
_pool: Any = None
_running: set["Job[Any]"] = set()


class Cancelled(KhlabError):
    """Raised inside the work, by its progress callback."""


class Job(Generic[_Value]):
    """`work(progress)` in a worker. It outlives the page's rerun, and talks to the page through two small files."""

    def __init__(self, work: Callable[[Progress], _Value]) -> None:
        with _lock:
            if len(_running) >= MAX_JOBS:
                raise KhlabError(f"The server is busy with {MAX_JOBS} long calculations; try again in a minute.")
            self._folder = Path(tempfile.mkdtemp(prefix="khlab-job-"))
            self._future: Future[_Value] = _submit(work, self._folder)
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
            fraction, text = json.loads((self._folder / "progress").read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return (1.0, "Done") if self.done else (0.0, "Waiting for a worker")
        return min(max(fraction, 0.0), 1.0), text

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


def _submit(work: Callable[[Progress], _Value], folder: Path) -> "Future[_Value]":
    # joblib's executor, because the standard one would run Streamlit's script again in every worker.
    from joblib.externals.loky import ProcessPoolExecutor

    global _pool
    for _ in range(2):
        if _pool is None:
            one_thread = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
            _pool = ProcessPoolExecutor(
                WORKERS, timeout=_IDLE_S, initializer=_start_worker, initargs=(os.getpid(),), env=one_thread
            )
        try:
            future: Future[_Value] = _pool.submit(_run, work, folder)
            return future
        except RuntimeError:  # broken or shut down: start another
            _pool = None
    raise KhlabError("The worker processes cannot be started; see the server's log.")


def shut_down() -> None:
    if _pool is not None:
        _pool.shutdown(wait=False, kill_workers=True)


def _start_worker(server_pid: int) -> None:
    def end_with_the_server() -> None:
        while os.getppid() == server_pid:
            time.sleep(1)
        os._exit(1)

    if hasattr(os, "nice"):
        os.nice(19)
        threading.Thread(target=end_with_the_server, daemon=True).start()


def _run(work: Callable[[Progress], _Value], folder: Path) -> _Value:
    lock, last = threading.Lock(), 0.0

    def progress(fraction: float, text: str) -> None:
        nonlocal last
        with lock:
            if not folder.exists():
                raise Cancelled("The calculation was cancelled.")
            if time.monotonic() - last > 0.1:
                last = time.monotonic()
                with suppress(OSError):
                    (folder / "next").write_text(json.dumps([fraction, text]), encoding="utf-8")
                    (folder / "next").replace(folder / "progress")

    progress(0, "Starting")
    return work(progress)
