"""Choosing a method, and checking its answer."""

from typing import Literal, TypeAlias

from karzanov.solver._problem import Problem
from karzanov.solver._progress import Progress, no_progress
from karzanov.solver._scheme import UnsupportedSchemeError, analyse_scheme
from karzanov.verifier import Family, Instance, InternalError, Solution, check

Method: TypeAlias = Literal["auto", "paper", "fast", "lp"]


def solve(
    instance: Instance, *, method: Method = "auto", progress: Progress = no_progress
) -> Solution:
    """A maximum multiflow as paths, with its value and a certificate."""
    from karzanov.solver._paper import solve_as_in_paper

    scheme = analyse_scheme(instance)
    if scheme.kind == "empty":
        solution = Solution(paths=(), value=0, certificate=Family(()))
    elif scheme.classes is None:
        raise UnsupportedSchemeError(f"the scheme is not bipartite: {scheme.reason}")
    else:
        solution = solve_as_in_paper(Problem.of(instance), scheme, progress)
    verdict = check(instance, solution)
    if verdict.status != "optimal":
        raise InternalError(f"the solver's answer did not check: {verdict.violations}")
    return solution
