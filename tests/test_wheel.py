import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from explorer.page_names import PAGES

CHECKOUT = Path(__file__).resolve().parents[1]


def test_the_wheel_finds_its_pages_and_assets_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path)
    script = "from explorer.filesystem import bundled; print(bundled('pages'), bundled('assets'))"
    found = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    pages, assets = map(Path, found.split())
    assert pages.is_relative_to(tmp_path)
    assert {path.stem.replace("_", "-") for path in pages.glob("*.py")} == set(dict(PAGES))
    for path in (CHECKOUT / "assets").rglob("*.*"):
        assert (assets / path.relative_to(CHECKOUT / "assets")).read_bytes() == path.read_bytes()
