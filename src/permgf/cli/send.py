"""What a job tells the parent process. `Output` decides what is shown."""

from __future__ import annotations

from typing import Any

from permgf.runtime.worker import emit


def line(words: str, end: str = "\n") -> None:
    """Text for people."""
    emit(("text", words + end))


def fallback(words: str) -> None:
    """A line to show only if the job is stopped before its next one."""
    emit(("fallback", words + "\n"))


def note(words: str) -> None:
    """A message for standard error."""
    emit(("note", words))


def fields(**values: Any) -> None:
    """Fields of the JSON object; later values replace earlier ones."""
    emit(("fields", values))


def append(key: str, items: list[Any]) -> None:
    """More items for the one JSON list that may be too long to hold."""
    emit(("append", (key, items)))
