"""Finished results, shared between the servers and their jobs."""

import io
import logging
import pickle
import threading
import zlib
from collections import OrderedDict
from functools import cache
from pathlib import Path
from typing import Any

from .caches import open_cache
from .settings import cache_folder

_KEPT_SECONDS = 30 * 24 * 3600
_IN_MEMORY_BYTES = 250 * 10**6


def packed(result: Any) -> bytes:
    entry = io.BytesIO()  # copies a large array once, where `dumps` and a sum would thrice
    pickle.dump(result, entry, pickle.HIGHEST_PROTOCOL)
    entry.write(zlib.crc32(entry.getbuffer()).to_bytes(4))
    return entry.getvalue()


def unpacked(entry: bytes) -> Any:
    """None if it is damaged. A changed digit would unpickle well, hence the checksum."""
    content = memoryview(entry)[:-4]
    try:
        if zlib.crc32(content).to_bytes(4) != entry[-4:]:
            raise ValueError("wrong checksum")
        return pickle.loads(content)
    except Exception as error:
        logging.getLogger(__name__).warning("Ignoring a damaged result: %r", error)
        return None


class ResultStore:
    def __init__(self, folder: Path) -> None:
        self._cache = open_cache(folder)
        self._recent: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: str) -> Any:
        """The result, or None."""
        with self._lock:
            if key in self._recent:
                self._recent.move_to_end(key)
                return self._recent[key][0]
        entry = self._cache.get(key)
        if entry is None or (result := unpacked(entry)) is None:
            return None
        with self._lock:
            self._recent[key] = result, len(entry)
            while sum(size for _, size in self._recent.values()) > _IN_MEMORY_BYTES + len(entry):
                self._recent.popitem(last=False)
        return result

    def put(self, key: str, result: Any) -> None:
        self._cache.put(key, packed(result), _KEPT_SECONDS)


def result_store() -> ResultStore:
    """The one that all of this process shares."""
    return _store_in(cache_folder() / "results")


_store_in = cache(ResultStore)
