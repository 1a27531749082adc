"""A run leaves the interpreter free, and can be stopped. Nothing here is timed."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import railvolt


@pytest.fixture
def long_study(networks):
    """It takes minutes."""
    return railvolt.load(networks / "tramway").set({"spread.repeats": 500, "traffic.step_s": 0.1})


class Stop(Exception):
    pass


def test_another_thread_works_while_a_run_goes_on(long_study, line):
    has_started = threading.Event()
    is_to_stop = threading.Event()

    def progress(done):
        if done > 0:
            has_started.set()
        if is_to_stop.is_set() and done < 1:
            raise Stop

    with ThreadPoolExecutor() as pool:
        running = pool.submit(long_study.run, threads=1, progress=progress)
        while not has_started.wait(0.1):
            assert not running.done()
        assert line.run().verdict == "pass"
        is_to_stop.set()
        assert isinstance(running.exception(), Stop)


@pytest.mark.parametrize(
    "job",
    [
        lambda study, progress: study.run(progress=progress),
        lambda study, progress: study.outages(progress=progress),
        lambda study, progress: study.sweep({"substation.groups": [1, 2]}, progress=progress),
        lambda study, progress: study.limit("substation.no_load_v", 800, 700, progress=progress),
    ],
)
def test_ctrl_c_stops_a_job(long_study, line, job):
    # `append` runs no bytecode, so only the job itself can notice the signal.
    shares = []

    def interrupt():
        while not any(shares):
            threading.Event().wait(0.01)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        job(long_study, shares.append)
    assert 0 < shares[-1] < 1
    assert line.run().verdict == "pass"
