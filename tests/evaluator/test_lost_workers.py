"""Dask blames a dead worker's every task. These tests start a cluster on the loopback interface that forgives none."""

import os
import time

import pytest
from distributed import Client, LocalCluster

import lps
from lps.evaluator.cluster import Cluster


@pytest.fixture(scope="module")
def executor():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    scheduler = {"dashboard": False, "allowed_failures": 0}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield Cluster(client)
        client.wait_for_workers(1, timeout=60)  # closing may hang while a worker is being restarted


def test_batches_that_were_lost_with_a_worker_run_again(executor, tmp_path):
    def die_once(number):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            time.sleep(0.1)
            os._exit(1)
        return -number

    assert executor.map(die_once, [1, 2, 3]) == [-1, -2, -3]


def test_a_batch_that_kills_a_worker_alone_is_a_limit(executor):
    with pytest.raises(lps.LimitError, match="alone"):
        executor.map(os._exit, [1])
