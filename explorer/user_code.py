"""Running a user's Python file in the version that is meant. Only the command line may name one."""

import ast
import hashlib
import importlib
import linecache
import sys
import sysconfig
import threading
import traceback
import types
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from explorer.errors import InputError

_NOT_THE_USERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    str(Path(__file__).parent),
    "<frozen",
)
_LOADING = threading.RLock()


def split_reference(reference: str) -> tuple[Path, str]:
    file, _, name = reference.rpartition(":")
    path = Path(file)
    if path.suffix != ".py" or not name.isidentifier():
        raise InputError(f"Name Python code as file.py:Name, not as {reference!r}.")
    if not path.is_file():
        raise InputError(f"There is no file {file}. Check the path.")
    return path.resolve(), name


def sources(path: Path) -> dict[Path, bytes]:
    """The file and the modules beside it that it imports, directly or not, with their contents."""
    found, waiting = {}, [path]
    while waiting:
        if (file := waiting.pop()) not in found:
            try:
                found[file] = file.read_bytes()
            except OSError as error:
                raise InputError(f"Cannot read {file.name}: {error.strerror}.") from error
            for name in _imported_names(found[file]):
                waiting += _files_of(path.parent, name)
    return found


def digest_of_sources(files: dict[Path, bytes]) -> str:
    digests = sorted(hashlib.sha256(content).digest() for content in files.values())
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@lru_cache(maxsize=256)
def _imported_names(content: bytes) -> tuple[str, ...]:
    """A watched file is parsed once, as Python 3.11 can fail when threads parse together."""
    return tuple(_imports_in(content))


def _imports_in(content: bytes) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):  # running the file will report it
        for node in ast.walk(ast.parse(content)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def _files_of(folder: Path, name: str) -> list[Path]:
    if (folder / f"{name}.py").is_file():
        return [folder / f"{name}.py"]
    return [] if name == __package__ else sorted((folder / name).rglob("*.py"))


def load_object(reference: str) -> tuple[Any, dict[Path, bytes]]:
    """What `file.py:Name` names, and the sources that made it."""
    path, name = split_reference(reference)
    files = sources(path)
    return load_version(path, name, files), files


def load_version(path: Path, name: str, files: dict[Path, bytes]) -> Any:
    """What `name` is in these `sources` of the file, whatever has been saved over them since."""
    with _LOADING:  # a Dask worker's threads share their modules
        _forget_modules(path.parent, list(files))
        finders = [x for x in sys.meta_path if not (isinstance(x, _Helpers) and x.of == path)]
        ahead = [k for k, x in enumerate(finders) if isinstance(x, _Helpers) or x is PathFinder]
        finders.insert(min(ahead, default=0), _Helpers(path, files))
        sys.meta_path[:] = finders
        return _run(path, name, files)


class _Helpers:
    """An import hook that takes the modules beside a user's file from the given contents.

    Python itself would read the disk, or a stale .pyc if the file was saved within a second.
    """

    def __init__(self, of: Path, files: dict[Path, bytes]) -> None:
        self.of, self._files, self._names = of, files, _module_names(of.parent, list(files))

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.partition(".")[0] in self._names else None
        if not (spec and spec.origin):
            return None
        file = Path(spec.origin)
        content = self._files.get(file, self._files.get(file.parent.resolve() / file.name))
        if content is None:
            return None
        spec.loader = _Contents(name, spec.origin, content)
        return spec


class _Contents(SourceFileLoader):
    def __init__(self, name: str, path: str, content: bytes) -> None:
        super().__init__(name, path)
        self._content = content

    def get_code(self, fullname: str | None) -> types.CodeType:
        return compile(self._content, self.path, "exec")


def _module_names(folder: Path, files: list[Path]) -> set[str]:
    return {file.relative_to(folder).parts[0].removesuffix(".py") for file in files}


def _run(path: Path, name: str, files: dict[Path, bytes]) -> Any:
    module = sys.modules[f"explorer_user_{path.stem}"] = types.ModuleType(
        f"explorer_user_{path.stem}"
    )
    module.__file__ = str(path)
    try:
        exec(compile(files[path], str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot load {path.name}:{name}. {describe_exception(error)}") from error
    if name not in vars(module):
        raise InputError(f"Cannot load {path.name}:{name}. The file defines no {name}.")
    return vars(module)[name]


def _forget_modules(folder: Path, files: list[Path]) -> None:
    """Python would reuse a helper that it has imported."""
    names = _module_names(folder, files)
    for name, module in list(sys.modules.items()):
        origin = getattr(module, "__file__", None) if name.partition(".")[0] in names else None
        if origin and not origin.startswith(_NOT_THE_USERS):
            del sys.modules[name]
    # After the libraries, but before another user's file, whose helpers may have the same names.
    others = [entry for entry in sys.path if entry != str(folder)]
    last = max(
        (k for k, entry in enumerate(others) if entry.startswith(_NOT_THE_USERS[:3])), default=-1
    )
    if str(folder) not in sys.path[: last + 1]:
        sys.path[:] = [*others[: last + 1], str(folder), *others[last + 1 :]]
    importlib.invalidate_caches()


def place_in_code(file: str, line: int | None) -> str:
    """The file's name alone, since a guest of a shared server may read it."""
    linecache.checkcache(file)
    text = linecache.getline(file, line or 0).strip()
    return f"{Path(file).name}, line {line}" + (f": {text}" if text else "")


def users_line(error: BaseException) -> str:
    """The innermost line of a traceback that is neither a library's nor ours; "" if none is."""
    if isinstance(error, SyntaxError) and error.filename:
        return place_in_code(error.filename, error.lineno)
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not _is_library(f.filename)]
    return place_in_code(frames[-1].filename, frames[-1].lineno) if frames else ""


def _is_library(file: str) -> bool:
    return file.startswith(_NOT_THE_USERS) or file.endswith(".pyx")


def describe_exception(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    line = users_line(error)
    return f"{type(error).__name__}: {text}" + (f" ({line})" if line else "")
