"""The package among threads, signals and forks. Each long run here would take minutes."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import lockstep

ENDLESS = """
import threading, numpy as np, lockstep
lines = [lockstep.line(xy) for xy in np.random.default_rng(1).random((2, 500, 2))]
def announce():
    while not any(thread.name == "lockstep" for thread in threading.enumerate()):
        pass
    print("running", flush=True)
threading.Thread(target=announce).start()
try:
    {}
except KeyboardInterrupt:
    print("interrupted", lockstep.hausdorff("POINT (0 0)", "POINT (3 4)").distance)
"""


@pytest.mark.parametrize(
    "call",
    [
        "lockstep.distance_matrix([lines[0]] * 9000, [lines[1]] * 900)",
        "lockstep.frechet(*lines, engine='parallel', machine='crew')",
    ],
)
def test_ctrl_c_ends_a_long_run_while_other_threads_run(call):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS.format(call)],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == "running\n"
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == "interrupted 5.0\n"
        assert process.wait() == 0


def long_pair(seed):
    a, b = np.random.default_rng(seed).normal(size=(2, 30_000, 2)).cumsum(axis=1)
    return lockstep.hausdorff(lockstep.line(a), lockstep.line(b), threads=2).distance


def test_threads_and_forked_children_get_the_same_answers():
    wanted = [long_pair(seed) for seed in range(3)]
    found = {}
    threads = [
        threading.Thread(target=lambda seed=seed: found.update({seed: long_pair(seed)}))
        for seed in range(3)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == dict(enumerate(wanted))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(long_pair, range(3)).get(timeout=300) == wanted
