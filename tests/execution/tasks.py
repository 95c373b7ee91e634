"""What the pool's tests have their workers do."""

import itertools
import os
import subprocess
import sys
import time

import numpy as np
from pymoo.core.problem import Problem

from explorer.compiling import announce_compiling


def pid():
    print("chatter that must not reach the replies")
    yield os.getpid()


def endless():
    for count in itertools.count():
        yield count
        time.sleep(0.01)


def compiling():
    yield
    announce_compiling()
    time.sleep(600)


def stuck():
    yield os.getpid()
    time.sleep(600)


class Fragile(Problem):
    """Fails in its fourth generation."""

    def __init__(self):
        super().__init__(n_var=2, n_obj=2, xl=0, xu=1)
        self.calls = 0

    def _evaluate(self, X, out, *args, **kwargs):
        self.calls += 1
        if self.calls == 4:
            self.fail()
        out["F"] = np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])

    def fail(self):
        raise RuntimeError("the solver diverged")


class Fatal(Fragile):
    def fail(self):
        os._exit(9)


def reads_its_input():
    yield subprocess.run(
        [sys.executable, "-c", "import sys; print(len(sys.stdin.read()))"],
        capture_output=True,
        timeout=30,
    ).stdout


def starts_a_simulator():
    with subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]) as simulator:
        yield simulator.pid


def greedy():
    held = np.ones(60_000_000)
    time.sleep(60)
    yield len(held)
