"""What an operator can set about jobs and their results."""

import os
from pathlib import Path

from windh2.errors import InputError
from windh2.files.database import home_folder


def broker_url() -> str | None:
    url = os.environ.get("WINDH2_BROKER")
    if url and not url.startswith(("redis://", "rediss://")):
        raise InputError("WINDH2_BROKER must be a Redis URL, such as redis://localhost:6379/0.")
    return url or None


def jobs_at_once() -> int:
    return _whole_number("WINDH2_JOBS", 4 if broker_url() else 3)


def cache_limit_bytes() -> int:
    return _whole_number("WINDH2_CACHE_MB", 2000) * 10**6


def cache_folder() -> Path:
    """Private, because results are unpickled from there."""
    folder = home_folder() / "cache"
    folder.mkdir(parents=True, exist_ok=True)
    folder.chmod(0o700)
    return folder


def _whole_number(variable: str, default: int) -> int:
    text = os.environ.get(variable) or str(default)
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"{variable} must be a whole number of 1 or more; got {text!r}.")
    return int(text)
