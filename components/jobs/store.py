"""Finished results, shared through the disk between the server and its jobs."""

from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import diskcache

from windh2.files.database import home_folder, sqlite_lock

_SIZE_LIMIT_BYTES = 2 * 2**30
_KEPT_IN_MEMORY = 12


class ForkSafeCache(diskcache.Cache):
    def get(self, *arguments: Any, **options: Any) -> Any:
        with sqlite_lock:
            return super().get(*arguments, **options)

    @contextmanager
    def _transact(self, *arguments: Any, **options: Any) -> Iterator[Any]:
        """Every write goes through here."""
        with sqlite_lock, super()._transact(*arguments, **options) as transaction:
            yield transaction


def cache_folder() -> Path:
    """Private, because diskcache unpickles what it finds there."""
    folder = home_folder() / "cache"
    folder.mkdir(parents=True, exist_ok=True)
    folder.chmod(0o700)
    return folder


class ResultStore:
    def __init__(self, folder: Path) -> None:
        self._disk = ForkSafeCache(str(folder), size_limit=_SIZE_LIMIT_BYTES, cull_limit=2)
        self._recent: OrderedDict[str, Any] = OrderedDict()

    def get(self, key: str) -> Any:
        """The result, or None."""
        with sqlite_lock:
            result = self._recent.pop(key) if key in self._recent else self._disk.get(key)
            if result is not None:
                self._recent[key] = result
                if len(self._recent) > _KEPT_IN_MEMORY:
                    self._recent.popitem(last=False)
            return result

    def put(self, key: str, result: Any) -> None:
        self._disk.set(key, result)
