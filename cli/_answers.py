"""What `solve` and `check` share: their words for an answer, and the files that they write."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from karzanov.cli._terminal import plural
from karzanov.verifier import Family, InputError, Solution, Verdict
from karzanov.verifier._findings import show_amount
from karzanov.verifier._numbers import Number

_LONGEST_NUMBER = 70

COLOUR = {
    "optimal": "green",
    "within-tolerance": "green",
    "unproved": "yellow",
    "suboptimal": "red",
    "invalid": "red",
}

time_option = click.option(
    "--time",
    "seconds",
    type=click.FloatRange(min=0),
    metavar="S",
    help="With --integral: seconds to search for whole amounts and ask z3.  [default: 10]",
)


def time_limit(seconds: float | None, integral: bool) -> dict[str, float]:
    """The solver's argument for --time, if it was given."""
    if seconds is None:
        return {}
    if not integral:
        raise click.UsageError("--time limits the search for whole amounts, so it needs --integral")
    return {"seconds": seconds}


def number(value: Number | None) -> str:
    """The exact number, unless it is a fraction that would fill the screen."""
    text = show_amount(value or 0)
    exact, _, rough = text.partition(" (")
    if rough and len(exact) > _LONGEST_NUMBER:
        return f"{rough.rstrip(')')} (an exact fraction of {len(exact) - 1:,} digits)"
    return text


def bound_and_source(verdict: Verdict) -> str:
    certificate = verdict.certificate
    if isinstance(certificate, Family):
        cover = "" if certificate.cover == 1 else f" with cover {certificate.cover}"
        source = f"a family of {plural(len(certificate.sets), 'set')}{cover}"
    else:
        source = f"lengths on {plural(len(certificate.lengths) if certificate else 0, 'edge')}"
    return f"{number(verdict.bound)}, by {source}"


def proof(verdict: Verdict) -> str:
    """Why an optimal value cannot be beaten."""
    if verdict.ground == "z3":
        return "z3 shows that no larger one exists"
    if verdict.value == verdict.bound:
        return "the value equals the bound"
    return "the value equals the bound rounded down"


def flow_size(solution: Solution) -> str:
    if solution.flows is not None:
        return f"edge flows for {plural(len(solution.flows), 'pair')}"
    return plural(len(solution.paths or ()), "path")


def require_places(outputs: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Refuse, before any long work, a file that cannot be written or that holds something else."""
    taken = {os.path.realpath(path): "is being read" for path in inputs if path != "-"}
    for output in filter(None, outputs):
        place = os.path.realpath(output)
        if place in taken and (Path(place).is_file() or not Path(place).exists()):
            raise InputError(f"{output}: {taken[place]}, so it will not be overwritten")
        if Path(place).is_dir():
            raise InputError(f"{output}: cannot be written: it is a folder")
        if not Path(place).parent.is_dir():
            raise InputError(f"{output}: cannot be written: its folder does not exist")
        taken[place] = "is named for another output"
