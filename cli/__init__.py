"""The `karzanov` command: arguments and terminal output, and no logic."""

from karzanov.cli._main import main

__all__ = ["main"]
