"""How long work tells its caller where it is."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with a phase's name, the steps done, and the steps in all (0 when not known)."""


def no_progress(phase: str, done: int, total: int) -> None:
    """For a caller who does not watch."""
