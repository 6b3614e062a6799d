"""Batches of samples on both cores, or on a Dask cluster. Where one runs does not change its answer."""

import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing
from functools import partial
from importlib import import_module
from multiprocessing import TimeoutError as BatchTimeout
from typing import NamedTuple

from ...core.arrays import Array
from ...core.errors import KhlabError
from ...core.progress import Progress
from ...core.version import __version__
from ..jobs import one_worker
from .trials import Trials, Trier

_BATCH_S = 0.1
# Starting a worker takes about this long.
_START_S = 1.5
_TIMED = 2

Batches = Iterable[Callable[[], Trials]]
InOrder = Generator[Trials, None, None]


class Draws(NamedTuple):
    """`values` are by sample and path. Only a fragility needs the damage, which takes a search."""

    paths: Sequence[str]
    values: Array
    with_damage: bool

    def part(self, start: int, count: int) -> "Draws":
        return self._replace(values=self.values[start : start + count])


def _here_and_in_a_worker(batches: Batches) -> InOrder:
    """This process has loaded the kernels, so it takes one core, and works while the other's worker starts."""
    worker, under_way = one_worker(), deque[Future[Trials]]()
    try:
        for batch in batches:
            if sum(not each.done() for each in under_way) < 2:  # one waits, so that the worker never does
                under_way.append(worker.submit(batch))
            else:
                under_way.append(Future())
                under_way[-1].set_result(batch())
            while under_way and under_way[0].done():
                yield under_way.popleft().result()
        yield from (each.result() for each in under_way)
    finally:
        worker.shutdown(kill_workers=True)


def _on_a_cluster(batches: Batches, address: str, each_s: float) -> InOrder:
    import joblib

    try:
        from distributed import Client
    except ImportError:
        raise KhlabError('A cluster needs Dask: pip install "khlab[cluster]".', "--scheduler") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError):
        raise KhlabError(f"No Dask scheduler answers at {address[:200]}.", "--scheduler") from None
    with client:
        if not client.nthreads():
            raise KhlabError("That scheduler has no workers; start some.", "--scheduler")
        try:  # a lambda travels whole, so it runs where khlab is missing too
            versions = set(client.run(lambda: import_module("khlab.engine").__version__).values())
        except ImportError:
            versions = set()
        if versions != {__version__}:
            raise KhlabError(f"Every worker needs khlab {__version__}; install it there.", "--scheduler")
        with joblib.parallel_config(backend="dask", n_jobs=-1):
            # With no timeout, joblib would wait for ever for a batch that the cluster has lost.
            spread = joblib.Parallel(return_as="generator", batch_size=1, timeout=600 + 100 * each_s)
            yield from spread(joblib.delayed(batch)() for batch in batches)


def tried(trier: Trier, runs: Sequence[Draws], scheduler: str | None, progress: Progress) -> list[Trials]:
    """Each run's trials. Only a few batches are under way at once, so the memory is that of the results."""
    count, each_s = len(runs[0].values), math.inf
    found, total = [Trials.empty(count) for _ in runs], count * len(runs)
    for row in range(_TIMED):  # to size the batches by the quicker, since the first may load the kernels
        start_s = time.perf_counter()
        found[-1].put(row, trier(*runs[-1].part(row, 1)))
        each_s = min(each_s, time.perf_counter() - start_s)

    size, firsts = math.ceil(_BATCH_S / each_s), [0] * (len(runs) - 1) + [_TIMED]
    places = [(run, start) for run, first in enumerate(firsts) for start in range(first, count, size)]
    batches = (partial(trier, *runs[run].part(start, size)) for run, start in places)
    if scheduler:
        answers = _on_a_cluster(batches, scheduler, each_s)
    else:
        answers = _here_and_in_a_worker(batches) if total * each_s > 2 * _START_S else (batch() for batch in batches)

    done, start_s = _TIMED, time.perf_counter()
    try:
        with closing(answers):
            for (run, start), batch in zip(places, answers, strict=True):
                found[run].put(start, batch)
                done += len(batch)
                left = _time_words((time.perf_counter() - start_s) * (total - done) / (done - _TIMED))
                progress(done / total, f"Sample {done:,} of {total:,}; about {left} left")
    except (BrokenExecutor, BatchTimeout):
        raise KhlabError("A worker stopped, perhaps for lack of memory; run it again.") from None
    return found


def _time_words(time_s: float) -> str:
    return f"{time_s:.0f} s" if time_s < 100 else f"{time_s / 60:.0f} min"
