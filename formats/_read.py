"""From a path to an instance or a solution."""

import os
import sys
from pathlib import Path

from karzanov.verifier import Instance, Limits, Solution
from karzanov.verifier._errors import at
from karzanov.verifier._limits import DEFAULT_LIMITS


def _text(path: str | os.PathLike[str]) -> str:
    return sys.stdin.read() if path == "-" else Path(path).read_text(encoding="utf-8-sig")


def read_instance(path: str | os.PathLike[str], *, limits: Limits = DEFAULT_LIMITS) -> Instance:
    with at(str(path)):
        return Instance.from_json(_text(path), limits=limits)


def read_solution(
    path: str | os.PathLike[str], instance: Instance, *, limits: Limits = DEFAULT_LIMITS
) -> Solution:
    with at(str(path)):
        return Solution.from_json(_text(path), limits=limits)
