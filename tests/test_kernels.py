"""The vector helpers against NumPy, and when a compiled kernel may be reused."""

import ast
import shutil

import numba
import numpy as np
import pytest
from scipy.signal import lfilter

from windh2 import lanes
from windh2.market.shocks import decay_of, decay_over_eight_hours, revert

from .commands import ROOT, python


@pytest.mark.parametrize("persistence", [0.0, 0.5, 0.997])
def test_eight_hours_at_a_time_equal_the_plain_recursion(persistence):
    shocks = np.random.default_rng(1).normal(size=4000).astype(np.float32)
    found = _reverted(shocks, decay_over_eight_hours([persistence]))
    assert found == pytest.approx(lfilter([1], [1, -persistence], shocks.astype(float)), abs=1e-4)


@numba.njit
def _reverted(shocks, decays):
    levels, level = np.empty_like(shocks), lanes.filled(np.float32(0), 8)
    for hour in range(0, len(shocks), 8):
        level = revert(level, lanes.load(shocks, hour, 8), decay_of(decays, 0))
        lanes.store(levels, hour, level)
    return levels


def test_lanes_do_what_numpy_does():
    @numba.njit
    def mixed(table, indices):
        found, out = lanes.look_up(table, indices, 1, 2), np.empty(8, np.uint16)
        clipped = lanes.minimum(lanes.maximum(3 - 2 * found, 0), 9.5)
        lanes.store(out, 0, lanes.convert(lanes.if_less(found, -9, 7, clipped), np.uint16))
        return out, lanes.aligned_rows(3, 8, np.float32).ctypes.data % 64

    rng = np.random.default_rng(2)
    table, indices = rng.normal(0, 6, 50_000), rng.integers(30_000, 50_000, 16).astype(np.uint16)
    found = table[indices[1::2]]
    out, misalignment = mixed(table, indices)
    assert (
        out.tolist() == np.where(found < -9, 7, (3 - 2 * found).clip(0, 9.5)).astype(int).tolist()
    )
    assert misalignment == 0


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_the_first_lanes_leave_what_follows_alone(dtype):
    @numba.njit
    def quartered(source, target, used):
        lanes.prefetch(source, 10**9)
        found = lanes.convert(lanes.load_first(source, 1, 8, used), np.float64)
        lanes.store_first(target[0], 1, found / 4, used)
        lanes.store_first(target[1], 1, found, 8)

    source = np.arange(10, dtype=dtype)
    for used in (-3, 0, 1, 7, 8, 20):
        target, is_used = np.full((2, 10), -1, dtype), (source > 0) & (source <= min(used, 8))
        quartered(source, target, used)
        assert target[0].tolist() == np.where(is_used, source / 4, -1).tolist()
        assert target[1, 1:9].tolist() == (source * is_used)[1:9].tolist()


def test_no_kernel_reads_the_scenario_whose_changes_its_cache_would_miss():
    def names(node):
        return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}

    kernels = 0
    for file in (ROOT / "windh2").rglob("*.py"):
        tainted = set()
        for node in ast.parse(file.read_bytes()).body:
            if isinstance(node, ast.ImportFrom) and "scenario" in (node.module or "").split("."):
                tainted |= {alias.asname or alias.name for alias in node.names}
            elif isinstance(node, ast.Assign) and names(node.value) & tainted:
                tainted |= set().union(*map(names, node.targets))
            elif any("kernel" in ast.unparse(each) for each in getattr(node, "decorator_list", ())):
                kernels += 1
                assert not names(node) & tainted, (file, node.name)
    assert kernels > 50


SCRATCH = {
    "outer": "from .arrays import kernel\nfrom .inner import inner\n"
    "@kernel\ndef outer(x): return inner(x)",
    "inner": "from . import factors\nfrom .arrays import kernel\nfrom .records import Pair\n"
    "@kernel\ndef inner(x): return factors.FACTOR * Pair(x, 100).first",
    "factors": "from .base import BASE\nFACTOR = BASE + 1",
    "base": "BASE = 2",
    "records": "from typing import NamedTuple\nclass Pair(NamedTuple): first: int; second: int",
    "unrelated": "OTHER = 1",
}


@pytest.fixture
def package(tmp_path):
    package = tmp_path / "windh2"
    package.mkdir()
    shutil.copy(ROOT / "windh2" / "arrays.py", package)
    for name, source in (SCRATCH | {"__init__": ""}).items():
        (package / f"{name}.py").write_text(source)
    return package


def test_without_a_writable_cache_kernels_run_and_that_is_said_once(package, tmp_path):
    (file := package / "__pycache__").touch()  # no folder can be made below a file, even by root
    nowhere = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(file / "below"))
    code = "import sys; sys.stderr = sys.stdout; from windh2.outer import outer; print(outer(2))"
    warning, result = python(code, tmp_path, **nowhere).splitlines()
    assert ("Set NUMBA_CACHE_DIR" in warning, result) == (True, "6")


def test_a_kernel_is_reused_until_its_processor_or_anything_it_imports_changes(package, tmp_path):
    def run(**environment):
        """The kernel's result, and whether it came from the cache."""
        code = """import windh2.unrelated; from windh2.outer import outer
print(outer(2), len(outer.stats.cache_hits))"""
        settings = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
        return tuple(map(int, python(code, tmp_path, **settings, **environment).split()))

    def run_after_editing(name, old, new):
        (package / f"{name}.py").write_text(SCRATCH[name].replace(old, new))
        return run()

    assert run() == (6, 0)
    assert run_after_editing("unrelated", "1", "2") == (6, 1)
    assert run(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="") == (6, 0)
    assert run_after_editing("base", "2", "4") == (10, 0)
    assert run_after_editing("records", "first: int; second", "second: int; first") == (500, 0)
    assert run_after_editing("inner", " * ", " + ") == (105, 0)
