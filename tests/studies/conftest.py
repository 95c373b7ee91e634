import pytest

from explorer.studies.compute import compute
from explorer.studies.store import Store


class Inline:
    """A runner in this process, which remembers what it was asked."""

    def __init__(self, work=compute):
        self.work, self.cells = work, []

    def slots(self):
        return 1

    def start(self, cell, deliver):
        self.cells.append(cell)
        deliver(self.work(cell))
        return lambda: None


@pytest.fixture
def inline():
    return Inline


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "cells")
