"""Slows the guessing of passwords. An early try is refused, not delayed: no thread waits."""

import math
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

FREE_FAILURES = 3
LONGEST_WAIT_SECONDS = 30
_FORGOTTEN_AFTER_SECONDS = 15 * 60
_MOST_CLIENTS = 10_000


class TooSoon(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = math.ceil(seconds)


class _Record(NamedTuple):
    failures: int = 0
    next_try: float = -math.inf


class Throttle:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._records: dict[str, _Record] = {}  # the oldest failure first
        self._lock = threading.Lock()

    def attempt(self, client: str, is_right: Callable[[], bool]) -> bool:
        """Makes the check, or raises TooSoon. A refused try does not lengthen the wait."""
        with self._lock:  # held over the check, so that parallel tries count one by one
            now, record = self._clock(), self._records.get(client, _Record())
            if now < record.next_try:
                raise TooSoon(record.next_try - now)
            self._records.pop(client, None)
            if is_right():
                return True
            is_recent = now - record.next_try < _FORGOTTEN_AFTER_SECONDS
            failures = record.failures + 1 if is_recent else 1
            self._records[client] = _Record(failures, now + _wait_seconds(failures))
            if len(self._records) > _MOST_CLIENTS:
                del self._records[next(iter(self._records))]
            return False


def _wait_seconds(failures: int) -> int:
    excess = failures - FREE_FAILURES
    return min(2**excess, LONGEST_WAIT_SECONDS) if excess > 0 else 0
