"""Compiling a function with numba, with a cache on disk that can never stop the program."""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher
from numba.extending import register_jitable

from explorer.compiling import announce_compiling

Function = TypeVar("Function", bound=Callable[..., Any])
_IMPORT = re.compile(r"^from explorer([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Serial, because parallel kernels can abort under Streamlit's threads. It divides as NumPy."""
    compiled = njit(nogil=True, error_model="numpy")(function)
    if isinstance(compiled, Dispatcher):  # not so with NUMBA_DISABLE_JIT
        try:
            vars(compiled)["_cache"] = _TolerantCache(function)  # as `cache=True` would
        except RuntimeError:  # numba found no folder that it may write to
            _say_once()
    return compiled


def helper(function: Function) -> Function:
    """Compiled as a part of the kernels that call it, which is quicker. Python runs it as it is."""
    return register_jitable(error_model="numpy")(function)


class _TolerantCache(FunctionCache):
    """An entry that cannot be read, be it damaged or an earlier release's, is compiled anew."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # numba looks at the function's own file alone, though it compiles in the kernels and
        # constants of other files.
        self._cache_file._source_stamp = _source_digest(Path(function.__code__.co_filename))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        stored = None
        try:
            stored = super().load_overload(sig, target_context)
        except Exception:  # unpickling can raise anything
            try:
                self.flush()
            except OSError:
                _say_once()
        if stored is None:
            announce_compiling()
        return stored

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            _say_once()


@cache
def _source_digest(file: Path) -> str:
    """A hash of a module and of all that it imports from this package, directly or not."""
    sources = {file: file.read_bytes()}
    unread = [file]
    while unread:
        for imported in _imported_files(sources[unread.pop()]) - sources.keys():
            sources[imported] = imported.read_bytes()
            unread.append(imported)
    return hashlib.sha256(b"".join(sorted(sources.values()))).hexdigest()


@cache
def _imported_files(source: bytes) -> set[Path]:
    places = []
    for module, names in _IMPORT.findall(source.decode()):
        place = Path(__file__).parent.joinpath(*module.split("."))
        places += [place, *(place / name for name in re.findall(r"\w+", names))]
    files = (file for each in places for file in (each.with_suffix(".py"), each / "__init__.py"))
    return {file for file in files if file.is_file()}


@cache
def _say_once() -> None:
    print(
        "pareto-explorer: Compiled code cannot be stored, so every start compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written to.",
        file=sys.stderr,
    )
