"""Counting on a real Dask cluster of two worker processes, which these tests start on the loopback interface."""

import os
import signal
import socket
import time

import pytest
from distributed import Client, LocalCluster

import lps
from lps.evaluator import cluster as executors
from lps.evaluator.cluster import Cluster
from lps.kernel.native import compiled

KNAPSACK = "count({ x in N^8 : dot([7^k mod 100000007 for k in 11..18], x) <= 10^16 })"
needs_kernel = pytest.mark.skipif(compiled("counting") is None, reason="batches of cones need the C++ kernel")


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=60,
    )


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(scope="module")
def expected():
    return lps.evaluate(KNAPSACK)


@needs_kernel
def test_the_command_gives_the_same_answer_on_a_cluster(command, client, expected):
    status, output, errors = command("explain", "--scheduler", client.scheduler.address, "-e", KNAPSACK)
    assert (status, errors) == (0, "") and f"= {expected} " in output and "summed by the cluster" in output


def test_many_cells_go_to_the_workers(client):
    text = "count(union([dilate(simplex(3), k) + (1000k, 0, 0) for k in 100..200]))"
    phases = set()
    session = lps.Session(client=client, progress=lambda phase, *_: phases.add(phase))
    assert session.evaluate(text) == sum((k + 1) * (k + 2) * (k + 3) // 6 for k in range(100, 201))
    assert "batches on the cluster" in phases


def test_a_worker_with_other_code_is_refused(client, monkeypatch):
    monkeypatch.setattr(executors, "engine_version", lambda: "other")
    with pytest.raises(lps.InputError, match="another version"):
        Cluster(client).map(abs, [1])


def test_a_time_out_withdraws_the_tasks(client):
    with pytest.raises(lps.LimitError), lps.control.configured(deadline=time.monotonic() + 0.2):
        Cluster(client).map(time.sleep, [0.5] * 1000)
    assert Cluster(client).map(abs, [-1, -2]) == [1, 2]


@needs_kernel
def test_a_worker_may_be_killed_midway(client, expected):
    victims = [next(iter(client.run(os.getpid).values()))]

    def kill_one(phase, done, total):
        if victims and phase == "batches on the cluster" and 0 < done < total:
            os.kill(victims.pop(), signal.SIGKILL)

    assert lps.Session(client=client, progress=kill_one).evaluate(KNAPSACK) == expected
    assert not victims


def test_a_cluster_without_workers_is_an_error(monkeypatch):
    monkeypatch.setattr(executors, "WORKER_SECONDS", 0.3)
    with (
        local_cluster(0) as cluster,
        executors.connected(cluster.scheduler_address) as executor,
        pytest.raises(lps.InputError, match="no workers"),
    ):
        executor.map(abs, [1])


def test_a_scheduler_that_is_lost_midway_is_an_error(monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.5)
    with (
        local_cluster(0) as cluster,
        pytest.raises(lps.InputError, match="the cluster failed"),
        executors.connected(cluster.scheduler_address) as executor,
        lps.control.configured(progress=lambda *_: cluster.close(), deadline=time.monotonic() + 30),
    ):
        executor.map(abs, [1])


@pytest.mark.parametrize("is_listening", [False, True])
def test_an_unreachable_scheduler_is_a_clear_error(command, monkeypatch, is_listening):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.5)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        if is_listening:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        status, output, errors = command("--scheduler", address, "-e", "1")
    assert (status, output) == (2, "") and errors.startswith(f"lps: error: cannot reach the scheduler at {address}\n")
