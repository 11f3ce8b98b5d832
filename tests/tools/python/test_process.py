"""The package among threads, signals and forks. Each long run here would take minutes."""

import multiprocessing
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import lockstep

ENDLESS = """
import threading, numpy as np, lockstep
random = np.random.default_rng(1)
def scribbles(n):
    return [lockstep.line(xy) for xy in random.random((2, n, 2))]
def laps(count):
    turn = np.linspace(0, 2 * np.pi * count, 400_000)
    return lockstep.line(np.c_[np.cos(turn), np.sin(turn)] + random.normal(0, 0.02, (400_000, 2)))
lines = scribbles(500)
def announce():
    while not any(thread.name == "lockstep" for thread in threading.enumerate()):
        pass
    print("running", flush=True)
threading.Thread(target=announce).start()
try:
    while True:
        {}
except KeyboardInterrupt:
    print("interrupted", lockstep.hausdorff("POINT (0 0)", "POINT (3 4)").distance)
"""


@pytest.mark.parametrize(
    "call",
    [
        "lockstep.distance_matrix([lines[0]] * 9000, [lines[1]] * 900)",
        "lockstep.frechet(*lines, engine='parallel', machine='crew')",
        "lockstep.frechet(laps(40), laps(41))",
        "lockstep.distance_matrix([laps(40)] * 2, [laps(41)], measure='frechet')",
        "lockstep.deviation(*scribbles(200_000))",
        "lockstep.hausdorff(*scribbles(1500), engine='voronoi')",
        "lockstep.match(*scribbles(50_000), budget=10**12)",
        "lockstep.nearest([lines[0]] * 9000, [lines[1]] * 900)",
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
        time.sleep(0.5)  # So that the work is past its short first steps.
        process.send_signal(signal.SIGINT)
        try:
            assert process.wait(timeout=15) == 0
        finally:
            process.kill()
        assert process.stdout.read() == "interrupted 5.0\n"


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
