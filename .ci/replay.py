"""Runs a Dockerfile's steps without Docker, with a folder in place of the image's root.

The differences from a real build: the system's Python stands in for the base image, absolute
paths are moved into the folder, `useradd` does nothing (users are taken by number), and the
server is moved to a free loopback port. An instruction that is not known here is an error.
"""

import json
import os
import re
import shlex
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from string import Template
from typing import Any

_BASE_IMAGE = f"python:{sys.version_info.major}.{sys.version_info.minor}-slim"
_ABSOLUTE_PATH = re.compile(r"(?:^|(?<=[\s=]))(?=/)")


def instructions(dockerfile: str) -> Iterator[tuple[str, str]]:
    lines = [line for line in dockerfile.splitlines() if not line.lstrip().startswith("#")]
    for line in re.sub(r"\\\n", " ", "\n".join(lines)).splitlines():
        if line.strip():
            word, rest = line.split(maxsplit=1)
            yield word.upper(), rest


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Image:
    def __init__(self, context: Path, folder: Path) -> None:
        self.context, self.folder = context, folder
        # Every stage is built at the same place, because installed scripts name their Python.
        self.root, self.base = folder / "root", folder / "base"
        self.port = free_port()
        self.volumes: list[Path] = []
        self.health_check: list[str] = []
        self.command: list[str] = []
        self._stage = ""
        self._exposed = ""

    def build(self) -> None:
        subprocess.run([sys.executable, "-m", "venv", self.base], check=True)
        (self.base / "bin/useradd").symlink_to("/bin/true")
        for word, rest in instructions((self.context / "Dockerfile").read_text()):
            started = time.monotonic()
            step = getattr(self, f"_{word.lower()}", None)
            assert step, f"The replay does not know {word}; add it to .ci/replay.py"
            step(rest)
            if word == "RUN":
                print(f"{time.monotonic() - started:4.0f} s  RUN {rest[:60]}", flush=True)

    def stage(self, name: str) -> Path:
        return self.folder / f"stage-{name}"

    def as_user(self, **environment: str) -> dict[str, Any]:
        """Options for `subprocess` that run a command as the image would."""
        # Of the machine's environment, only root gets any: what pip needs to find its packages.
        for_pip = {
            name: value
            for name, value in os.environ.items()
            if self.user == 0 and re.match(r"HOME$|PIP_|SSL_CERT_|.*_PROXY$", name, re.IGNORECASE)
        }
        return {
            "cwd": self.workdir,
            "env": for_pip | self.environment | environment,
            "user": self.user,
            "group": self.user,
            "extra_groups": [],
        }

    def _moved(self, text: str) -> str:
        return _ABSOLUTE_PATH.sub(str(self.root), text)

    def _on_loopback(self, words: str) -> list[str]:
        assert self._exposed and self._exposed in words, f"{words} must use the exposed port"
        return json.loads(
            words.replace(self._exposed, str(self.port)).replace("0.0.0.0", "127.0.0.1")
        )

    def _from(self, rest: str) -> None:
        image, _, name = rest.partition(" AS ")
        assert image == _BASE_IMAGE, f"{image} cannot be replayed with {_BASE_IMAGE}'s Python"
        if self.root.exists():
            self.root.rename(self.stage(self._stage))
        self.root.mkdir()
        self._stage, self.workdir, self.user = name, self.root, 0
        self.environment = {"PATH": f"{self.base}/bin:/usr/bin:/bin", "LANG": "C.UTF-8"}

    def _workdir(self, rest: str) -> None:
        self.workdir /= self._moved(rest)
        self.workdir.mkdir(parents=True, exist_ok=True)

    def _copy(self, rest: str) -> None:
        *sources, target = shlex.split(rest)
        origin, options = self.context, "-R"
        if sources[0].startswith("--from="):
            origin, options = self.stage(sources.pop(0).removeprefix("--from=")), "-al"
        else:
            assert not any(map(self._is_ignored, sources)), f".dockerignore hides some of {sources}"
        for source in sources:
            found, copy = origin / source.lstrip("/"), self.workdir / self._moved(target)
            if found.is_file() and target.endswith("/"):
                copy /= found.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["cp", options, "-T", found, copy], check=True)

    def _is_ignored(self, source: str) -> bool:
        patterns = (self.context / ".dockerignore").read_text().splitlines()
        matching = [each for each in patterns if fnmatch(source, each.removeprefix("!"))]
        return bool(matching) and not matching[-1].startswith("!")

    def _run(self, rest: str) -> None:
        subprocess.run(["/bin/sh", "-c", self._moved(rest)], check=True, **self.as_user())

    def _env(self, rest: str) -> None:
        for pair in shlex.split(self._moved(rest)):
            name, value = pair.split("=", 1)
            self.environment[name] = Template(value).substitute(self.environment)

    def _user(self, rest: str) -> None:
        self.user = int(rest)

    def _volume(self, rest: str) -> None:
        self.volumes.append(Path(self._moved(rest)))

    def _expose(self, rest: str) -> None:
        self._exposed = rest

    def _healthcheck(self, rest: str) -> None:
        self.health_check = self._on_loopback(rest.partition("CMD")[2])

    def _cmd(self, rest: str) -> None:
        self.command = self._on_loopback(rest)
