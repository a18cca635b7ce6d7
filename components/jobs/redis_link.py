"""The connection to the Redis server of `WINDH2_BROKER`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from windh2.errors import InputError

from .errors import Failure
from .settings import broker_url

try:
    import redis
except ImportError:
    raise InputError(
        "WINDH2_BROKER is set, but Celery and its Redis client are not installed. "
        "Install windh2 with its `cluster` extra."
    ) from None


@cache
def connection() -> Any:
    return redis.Redis.from_url(str(broker_url()), socket_connect_timeout=3, socket_timeout=30)


@contextmanager
def reaching_redis() -> Iterator[Any]:
    try:
        yield connection()
    except redis.RedisError as error:
        raise Failure(f"The job server, Redis, cannot be used ({type(error).__name__}).") from None


class RedisCache:
    def __init__(self, name: str) -> None:
        self._prefix = f"windh2:{name}:"

    def get(self, key: str) -> bytes | None:
        """While Redis is away pages find nothing, and the job that they start says why."""
        try:
            return connection().get(self._prefix + key)
        except redis.RedisError:
            return None

    def put(self, key: str, content: bytes, seconds: int) -> None:
        with reaching_redis() as server:
            server.set(self._prefix + key, content, ex=seconds)
