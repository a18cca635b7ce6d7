"""Splitting a run by paths between workers.

Every worker on a task runs the whole computation. At each loop over paths it computes the
chunks that it can claim, then reads the others. So any of them can finish alone, and all add the
same chunks in the same order as one machine does.
"""

import hashlib
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any

from windh2.valuation.parallel import Progress, in_order

from .cluster import RunKeys
from .errors import Cancelled
from .redis_link import connection
from .store import packed, unpacked

_FEWEST_SHARED_PATHS = 200
_KEPT_SECONDS = 3600  # in case the server dies before it clears up
_POLL_SECONDS = 0.02


class SharedChunks:
    def __init__(self, keys: RunKeys, participant: str, invite_others: Callable[[], None]) -> None:
        self._keys, self._participant, self._invite_others = keys, participant, invite_others
        self.computed = self.read = 0

    def __call__(
        self,
        work: Callable[[range], Any],
        chunks: list[range],
        subject: str,
        pool: Executor,
        progress: Progress,
    ) -> Iterator[Any]:
        if chunks[-1].stop < _FEWEST_SHARED_PATHS:
            yield from in_order(work, chunks, subject, pool, progress)
            return
        self._invite_others()
        loop = hashlib.sha256(subject.encode()).hexdigest()[:24]

        def attempt(chunk: range) -> Any:
            return self._attempt(work, chunk, f"{loop}:{chunk.start}")

        # Chunks are claimed in order, so this worker's progress is everyone's.
        own = list(in_order(attempt, chunks, subject, pool, progress))
        for chunk, result in zip(chunks, own, strict=True):
            while result is None:
                if entry := connection().hget(self._keys.chunks, f"{loop}:{chunk.start}"):
                    result = unpacked(entry) or work(chunk)
                    self.read += 1
                elif (result := attempt(chunk)) is None:
                    progress(1)
                    time.sleep(_POLL_SECONDS)
            yield result

    def _attempt(self, work: Callable[[range], Any], chunk: range, name: str) -> Any:
        """The chunk's result, or None if it is someone else's."""
        server, keys = connection(), self._keys
        if not server.hsetnx(keys.claims, name, self._participant):
            owner = (server.hget(keys.claims, name) or b"").decode()
            is_busy = owner != self._participant and server.exists(keys.alive(owner))
            if server.hexists(keys.chunks, name) or is_busy:
                return None
            server.hset(keys.claims, name, self._participant)
        # When another worker has finished, the server clears the chunks; they are not missing.
        if not server.exists(keys.wanted):
            raise Cancelled
        result = work(chunk)
        with server.pipeline() as batch:
            batch.hset(keys.chunks, name, packed(result))
            batch.expire(keys.chunks, _KEPT_SECONDS).expire(keys.claims, _KEPT_SECONDS)
            batch.execute()
        self.computed += 1
        return result
