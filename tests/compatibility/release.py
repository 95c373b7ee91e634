"""What release 0.1.0 (commit f2859eb) computed and stored, as record_release.py found it."""

import json
from pathlib import Path

RELEASE = Path(__file__).with_name("release-0.1.0")
EXPECTED = json.loads((RELEASE / "expected.json").read_text())
LAST_DIGITS = {"rtol": 1e-7, "atol": 1e-9}
"""What another processor may change."""
