"""`windh2-worker`, changed so that tests decide when things happen, not the machine's speed."""

from components.jobs import celery_worker
from components.jobs.redis_link import connection
from components.jobs.sharing import SharedChunks
from components.worker import main
from tests.commands import eventually

HOLD = "test:hold"  # while this key exists, a worker stops inside the chunk that it has claimed
SILENT_SECONDS = 900  # so that a slow worker never counts as a dead one


class HeldChunks(SharedChunks):
    def _attempt(self, work, *others):
        def held(chunk):
            eventually(lambda: not connection().exists(HOLD))
            return work(chunk)

        return super()._attempt(held, *others)


if __name__ == "__main__":
    celery_worker.SharedChunks, celery_worker.SILENT_SECONDS = HeldChunks, SILENT_SECONDS
    main()
