"""The store of results: its size, and damage."""

import shutil

import numpy as np
import pytest

from components.jobs.settings import cache_folder
from components.jobs.store import ResultStore


def test_the_cache_keeps_to_its_size(tmp_path, monkeypatch):
    monkeypatch.setenv("WINDH2_CACHE_MB", "3")
    store = ResultStore(tmp_path)
    for number in range(20):
        store.put(str(number), bytes(500_000))
    assert sum(file.stat().st_size for file in tmp_path.rglob("*.val")) <= 3e6
    assert store.get("0") is None and store.get("19") == bytes(500_000)


def flip_a_bit(file):
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.val", flip_a_bit),
        ("*.val", lambda file: file.write_bytes(file.read_bytes()[:999])),
        ("*.val", lambda file: file.unlink()),
        ("cache.db*", lambda file: file.write_bytes(b"not a database" * 999)),
        ("results", shutil.rmtree),
    ],
    ids=["one bit", "cut short", "missing", "index", "folder"],
)
@pytest.mark.parametrize("restarted", [False, True])
def test_a_damaged_entry_is_computed_again(tmp_path, pattern, damage, restarted):
    store, result = ResultStore(tmp_path / "results"), np.arange(50_000.0)
    store.put("key", result)
    assert [damage(file) for file in list(tmp_path.rglob(pattern))]
    store = ResultStore(tmp_path / "results") if restarted else store
    found = store.get("key")
    assert found is None or (pattern == "cache.db*" and np.array_equal(found, result))
    store.put("key", result)
    assert np.array_equal(store.get("key"), result)


def test_the_cache_is_private(tmp_path, monkeypatch):
    monkeypatch.setenv("WINDH2_HOME", str(tmp_path))
    assert cache_folder().stat().st_mode & 0o777 == 0o700
