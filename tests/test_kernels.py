"""A kernel works whatever state its cache is in."""

import importlib.util
import pickle
import shutil
import subprocess
import sys

import numba
import pytest
from numba.core import caching

from explorer import compiling, kernels

SOURCE = "from explorer.kernels import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (path := tmp_path / "doubling.py").write_text(SOURCE)
    kernels._say_once.cache_clear()

    def load():
        spec = importlib.util.spec_from_file_location("doubling", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        return module.double

    return load


@pytest.mark.parametrize(
    ("suffix", "content"),
    [("nbi", b""), ("nbc", b"\x80"), ("nbi", pickle.dumps(numba.__version__) + b"cos\nGone\n.")],
    ids=["empty index", "cut data", "a class that was renamed"],
)
def test_a_damaged_or_outdated_cache_is_made_anew(load, tmp_path, capsys, suffix, content):
    assert load()(2) == 4
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(content)
    assert load()(3) == 6
    assert (again := load())(4) == 8
    assert sum(again.stats.cache_hits.values()) == 1
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("owner", "name"),
    [(caching._CacheLocator, "ensure_cache_path"), (caching.IndexDataCacheFile, "_open_for_write")],
    ids=["no folder", "full disk"],
)
def test_a_cache_that_cannot_be_written_is_mentioned_once(load, monkeypatch, capsys, owner, name):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(owner, name, refuse)
    assert (load()(2), load()(2.5)) == (4, 5)
    assert capsys.readouterr().err.count("NUMBA_CACHE_DIR") == 1


def test_compiling_is_announced_and_loading_is_not(load):
    heard = []
    with compiling.when_compiling(lambda: heard.append("compiling")):
        assert (load()(2), heard) == (4, ["compiling"])
        assert (load()(3), heard) == (6, ["compiling"])


def test_a_command_that_waits_for_the_compiler_says_so_once(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command = [sys.executable, "-m", "explorer", "run", "rvea", "zdt1", "--generations", "2"]
    said = [subprocess.run(command, capture_output=True, text=True).stderr for _ in range(2)]
    assert [each.count(compiling.COMPILING) for each in said] == [1, 0]


@pytest.mark.parametrize(
    "reaching",
    ["from explorer.middle import scaled", "from explorer import middle\nscaled = middle.scaled"],
    ids=["a function is imported", "a module is imported"],
)
def test_an_edit_in_another_file_reaches_a_stored_kernel(tmp_path, monkeypatch, reaching):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (package := tmp_path / "explorer").mkdir()
    for module in (kernels, compiling):
        shutil.copy(module.__file__, package)
    head = "\nfrom explorer.kernels import kernel\n@kernel\n"
    for name, source in {
        "__init__": "",
        "middle": f"from explorer.factor import FACTOR{head}def scaled(x): return FACTOR * x",
        "top": f"{reaching}{head}def outer(x): return scaled(x) + 1",
    }.items():
        (package / f"{name}.py").write_text(source)

    def value_and_cache_hits(factor):
        (package / "factor.py").write_text(f"FACTOR = {factor}")
        code = "from explorer.top import outer; print(outer(1), len(outer.stats.cache_hits))"
        return subprocess.check_output([sys.executable, "-Bc", code], cwd=tmp_path, text=True)

    assert [value_and_cache_hits(factor) for factor in (2, 2, 5)] == ["3 0\n", "3 1\n", "6 0\n"]
