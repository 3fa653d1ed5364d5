"""The exact optimum for any scheme, by linear programming over paths.

HiGHS searches in floats, with paths generated as they are needed (_master.py). Only its basis is
kept: the flow and the lengths are worked out again in integers (_basis.py), and the exact simplex
method proves them optimal or goes on from there (_simplex.py).
"""

from collections.abc import Sequence
from fractions import Fraction

import attrs

from karzanov.solver._lp._basis import Basis, Flow
from karzanov.solver._lp._linear import Ratios
from karzanov.solver._lp._simplex import optimise
from karzanov.solver._problem import Problem
from karzanov.solver._progress import Progress
from karzanov.solver._routes import Commodity, Router
from karzanov.verifier import Family, Lengths, Solution


def solve_lp(problem: Problem, commodities: Sequence[Commodity], progress: Progress) -> Solution:
    """A maximum multiflow, with lengths that prove it."""
    router = Router(problem, commodities)

    def pulse() -> None:
        progress("Recovering exact amounts", 0, 0)

    basis = Basis()
    flow = basis.flow(problem.capacities, pulse)
    return _solution(problem, *optimise(basis, flow, problem.capacities, router, pulse))


def _solution(problem: Problem, flow: Flow, lengths: Ratios) -> Solution:
    label = problem.labels
    edges = zip(problem.tails, problem.heads, problem.capacities, lengths.numerators, strict=True)
    # The search never took an edge without capacity. Making it 1 long costs nothing.
    certificate = Lengths(
        (label[u], label[v], Fraction(size, lengths.denominator) if capacity else 1)
        for u, v, capacity, size in edges
        if size or not capacity
    )
    routes = sorted((path.nodes, amount) for path, amount in flow.amounts.items() if amount)
    finer = attrs.evolve(problem, scale=problem.scale * flow.denominator)
    return attrs.evolve(finer.solution(routes, Family(())), certificate=certificate)
