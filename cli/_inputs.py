"""The options that every command takes wherever it reads an instance."""

import functools
from collections.abc import Callable
from typing import Any

import attrs

from karzanov.formats import read_instance, read_solution
from karzanov.verifier import Instance, Solution


@attrs.frozen
class Reader:
    """Reads files as the command's options ask."""

    def instance(self, path: str) -> Instance:
        return read_instance(path)

    def solution(self, path: str, instance: Instance) -> Solution:
        return read_solution(path, instance)


def reading_options(command: Callable[..., int]) -> Callable[..., int]:
    """Add the options to a command, which gets them as one argument, `reader`."""

    @functools.wraps(command)
    def with_reader(**options: Any) -> int:
        return command(reader=Reader(), **options)

    return with_reader
