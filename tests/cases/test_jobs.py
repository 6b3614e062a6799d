import os
import time

import pytest

from khlab.engine import KhlabError
from khlab.engine.cases.jobs import Cancelled, Job


def test_a_job_reports_runs_at_low_priority_and_can_be_cancelled():
    def endless(progress):
        for _ in range(3000):
            progress(0.5, f"priority {os.nice(0)}")
            time.sleep(0.02)

    job = Job(endless)
    for _ in range(1200):
        if job.progress()[0] == 0.5:
            break
        time.sleep(0.05)
    assert job.progress() == (0.5, "priority 19")
    job.cancel()
    with pytest.raises(Cancelled):
        job.result()


def test_the_pool_survives_a_worker_that_dies():
    with pytest.raises(KhlabError, match="worker process stopped"):
        Job(lambda progress: os._exit(1)).result()
    assert Job(lambda progress: 6 * 7).result() == 42
