"""What the releases computed and stored, as record_release.py found it."""

import json
from pathlib import Path
from typing import NamedTuple

import pytest

LAST_DIGITS = {"rtol": 1e-7, "atol": 1e-9}
"""What another processor may change."""


class Release(NamedTuple):
    version: str
    folder: Path
    expected: dict

    @classmethod
    def recorded(cls, version):
        folder = Path(__file__).with_name(f"release-{version}")
        return cls(version, folder, json.loads((folder / "expected.json").read_text()))


RELEASES = FIRST, SECOND = Release.recorded("0.1.0"), Release.recorded("0.2.0")
"""Commits f2859eb and a9d3694."""

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda each: each.version)


def for_each(cases_of):
    """Give a test every release with every key of `cases_of(release)`."""
    cases = [(each, case) for each in RELEASES for case in cases_of(each)]
    ids = [f"{each.version} {case}" for each, case in cases]
    return pytest.mark.parametrize(("release", "case"), cases, ids=ids)
