"""The scene's JavaScript and CSS as single texts, for the app and for pages that stand alone."""

import re
from functools import cache
from importlib.resources import files
from pathlib import Path

from explorer.filesystem import bundled


@cache
def scene_script(entry: str) -> str:
    """A module of assets/scene with the modules that it imports pasted in before it."""
    return "\n".join(_with_imports(entry, {}).values())


def _with_imports(name: str, sources: dict[str, str]) -> dict[str, str]:
    source = (bundled("assets") / "scene" / name).read_text(encoding="utf-8")
    statement = re.compile(r'^import .* from "\./(.+)";$', re.MULTILINE)
    for imported in statement.findall(source):
        _with_imports(imported, sources)
    sources.setdefault(name, statement.sub("", source))
    return sources


@cache
def scene_style(name: str = "scene.css") -> str:
    return (bundled("assets") / "scene" / name).read_text(encoding="utf-8")


def plotly_script() -> Path:
    """The plotly.js inside the plotly package, so that nothing is fetched from elsewhere."""
    return Path(str(files("plotly") / "package_data" / "plotly.min.js"))
