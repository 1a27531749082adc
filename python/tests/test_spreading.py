"""Pickles, and sweeps on other processes. Expected values: the same job in this process."""

import multiprocessing
import pickle
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest
from distributed import Client, LocalCluster

import railvolt

VARY = {"track_type.*.earth_s_per_km": [0.3, 1, 3], "service.1.periods.2.headway_s": [240, 120]}


@pytest.fixture
def tramway(networks):
    """Its files are gone, so no worker can read them."""
    study = railvolt.load(networks / "tramway").set("spread.repeats", 2)
    shutil.rmtree(networks)
    return study


def again(thing):
    return pickle.loads(pickle.dumps(thing))


def assert_same(found, expected):
    assert (found.verdict, str(found)) == (expected.verdict, str(expected))
    assert found.report == expected.report
    assert found.tables == expected.tables
    for name in expected.tables:
        pd.testing.assert_frame_equal(found.table(name), expected.table(name))


def test_a_study_and_its_result_pickle(tramway):
    study = tramway.scenario("wet-and-worn").set("substation.no_load_v", 790)
    expected = study.run()
    assert_same(again(study).run(), expected)
    assert_same(again(expected), expected)


def test_a_calibration_pickles_with_its_study_and_logs(networks):
    calibration = railvolt.load(networks / "logged-line").calibrate("substation.*.no_load_v")
    expected = calibration.study.run()
    packed = pickle.dumps(calibration)
    shutil.rmtree(networks)
    assert_same(pickle.loads(packed).study.run(), expected)


@pytest.mark.parametrize(
    "pool",
    [ThreadPoolExecutor, lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))],
)
def test_a_sweep_takes_any_executor(tramway, pool):
    with pool() as executor:
        assert_same(tramway.sweep(VARY, executor=executor), tramway.sweep(VARY))


def test_a_sweep_spreads_over_a_dask_cluster(tramway):
    on_loopback = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        **on_loopback,
    )
    with cluster, Client(cluster) as client:
        expected = tramway.sweep(VARY)
        assert_same(tramway.sweep(VARY, executor=client.get_executor()), expected)
        tasks_done = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert len(tasks_done) == 2
        assert all(tasks_done.values())

        assert_same(tramway.sweep(VARY, executor=client), expected)
        assert_same(client.submit(railvolt.Study.faults, tramway).result(), tramway.faults())
        with pytest.raises(railvolt.InputError, match="unknown scenario"):
            client.submit(railvolt.Study.scenario, tramway, "none").result()
