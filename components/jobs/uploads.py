"""Uploaded files wait in the cache, so that the browser holds only their names."""

import base64
import hashlib
import time
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

from windh2.errors import InputError
from windh2.files.series import MOST_BYTES, SourceFile

from .settings import cache_folder

_KEPT_SECONDS = 7 * 24 * 3600


class Upload(BaseModel):
    digest: str = Field(pattern=r"^[0-9a-f]{64}$")
    name: str

    def load(self) -> SourceFile:
        try:
            return SourceFile(self.name, (_folder() / self.digest).read_bytes())
        except FileNotFoundError:
            raise InputError(f"{self.name} is no longer on the server; drop it in again.") from None


def _folder() -> Path:
    folder = cache_folder() / "uploads"
    folder.mkdir(exist_ok=True)
    return folder


def keep_upload(name: str, content: bytes) -> Upload:
    if len(content) > MOST_BYTES:
        raise InputError(
            f"{name} is over the limit of {MOST_BYTES // 10**6} MB. Export fewer columns or years."
        )
    for old in _folder().iterdir():
        if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
            old.unlink(missing_ok=True)
    upload = Upload(digest=hashlib.sha256(content).hexdigest(), name=name)
    path = _folder() / upload.digest
    if path.exists() and path.stat().st_size == len(content):
        path.touch()  # a job may be reading it
    else:
        path.write_bytes(content)
    return upload


def keep_dropped(names: list[str], data_urls: list[str]) -> list[dict[str, Any]]:
    """Keeps the files of an upload box, and returns them as the browser will hold them."""
    return [
        keep_upload(name, base64.b64decode(url.partition(",")[2])).model_dump()
        for name, url in zip(names, data_urls, strict=True)
    ]
