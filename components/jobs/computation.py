"""A kind of long work, and one task of that kind with the key of its result."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import BaseModel

import windh2
from windh2.valuation.parallel import Progress

Result = TypeVar("Result", covariant=True)


def _source_digest() -> str:
    """Any change to the model makes the stored results unreachable."""
    folders = (Path(windh2.__file__).parent, Path(__file__).parents[1])
    files = [file for folder in folders for file in sorted(folder.rglob("*"))]
    sources = [file for file in files if file.suffix in (".py", ".toml")]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


_MODEL_VERSION = _source_digest()


@dataclass(frozen=True)
class Computation(Generic[Result]):
    """Its subject is what it is about, usually a scenario."""

    label: str
    subject_type: type[BaseModel]
    compute: Callable[[Any, Progress], Result]
    # Takes out the inputs that the result does not depend on, so that subjects share it.
    essentials: Callable[[Any], Any] = lambda subject: subject
    preview: Callable[[Any], Any] | None = None  # a scenario with fewer paths, or None

    def of(self, subject: BaseModel) -> "Task[Result]":
        return Task(self, self.essentials(subject))


@dataclass(frozen=True)
class Task(Generic[Result]):
    computation: Computation[Result]
    subject: Any
    is_preview: bool = False

    @cached_property
    def key(self) -> str:
        identity = _MODEL_VERSION + self.computation.label + self.subject.model_dump_json()
        return hashlib.sha256(identity.encode()).hexdigest()[:32]

    @cached_property
    def preview(self) -> "Task[Result] | None":
        subject = self.computation.preview and self.computation.preview(self.subject)
        return Task(self.computation, subject, True) if subject else None


def describe(task: Task[Any]) -> dict[str, Any]:
    """A task as it travels to the browser and back, and to a worker."""
    return {
        "key": task.key,
        "label": task.computation.label,
        "subject": task.subject.model_dump(mode="json"),
    }


def described_task(
    description: dict[str, Any], computations: Sequence[Computation[Any]]
) -> Task[Any]:
    """Checks the subject against its bounds again; the key is not taken on trust."""
    computation = {each.label: each for each in computations}[description["label"]]
    return Task(computation, computation.subject_type.model_validate(description["subject"]))
