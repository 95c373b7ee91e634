import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

_FEW = json.loads(Path(__file__).with_name("platemo_cases.json").read_text(encoding="utf-8"))


def _arrays(value):
    """Tables of numbers become arrays, with NaN for null."""
    if isinstance(value, dict):
        return SimpleNamespace(**{name: _arrays(each) for name, each in value.items()})
    try:
        array = np.array(value) if isinstance(value, list) else None
        return value if array is None else array.astype(float) if array.dtype == object else array
    except (TypeError, ValueError):
        return value


@pytest.fixture(params=["two cases", "all cases"])
def platemo(request):
    """From the name of a step to its pairs of input and PlatEMO's output."""

    def cases(step):
        found = _FEW[step]
        if request.param == "all cases":
            file, _, part = step.partition("/")
            path = request.getfixturevalue("shared") / "papers" / "selections" / f"{file}.json"
            whole = json.loads(path.read_text(encoding="utf-8"))
            found = whole["steps"][part] if part else whole["cases"]
        return [(_arrays(c["input"]), _arrays(c.get("expected") or c["output"])) for c in found]

    return cases
