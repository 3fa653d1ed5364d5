"""An exactly feasible flow near a given one. The caller has the checker confirm it."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import chain

import attrs

from karzanov.solver._forms import delivering_paths, in_units
from karzanov.solver._packing import Packing, numbered_paths, rounded_down
from karzanov.solver._problem import Problem
from karzanov.verifier import EdgeFlow, PathFlow, Solution
from karzanov.verifier._numbers import Number

# Amounts are taken for rounded fractions if they are this near to multiples of one that is no
# finer than this, both in the unit that makes the capacities whole.
_NEAR = Fraction(1, 10**5)
_FINEST = 1000


def repair(problem: Problem, solution: Solution, *, integral: bool) -> Solution:
    """Paths that fit. Rounding is undone where it can be, and what is still too much is cut.

    Only the solution's amounts may be wrong: it runs along edges, between allowed pairs.
    """
    if integral:
        return _cut_to_fit(rounded_down(problem), _with_amounts(solution, round))
    plain = _cut_to_fit(problem, solution)
    denominator = _hidden_denominator(solution, problem.scale)
    if denominator is None:
        return plain
    exact = _with_amounts(solution, lambda a: Fraction(round(a * denominator), denominator))
    return max(_cut_to_fit(problem, exact), plain, key=lambda s: s.value or 0)


def _hidden_denominator(solution: Solution, scale: int) -> int | None:
    """3 for amounts such as 0.333333 and 1.666667, or None if no small one fits them all."""
    amounts = {path.amount for path in solution.paths or ()}
    amounts.update(amount for flow in solution.flows or () for _, _, amount in flow.edges)
    common = 1
    for amount in amounts:
        simple = Fraction(amount * scale).limit_denominator(_FINEST)
        common = math.lcm(common, simple.denominator)
        if common > _FINEST or abs(simple - amount * scale) > _NEAR:
            return None
    return common * scale


def _with_amounts(solution: Solution, change: Callable[[Number], Number]) -> Solution:
    if solution.flows is None:
        return Solution(paths=[PathFlow(p.nodes, change(p.amount)) for p in solution.paths or ()])
    flows = [
        EdgeFlow(flow.source, flow.target, [(u, v, change(a)) for u, v, a in flow.edges])
        for flow in solution.flows
    ]
    return Solution(flows=flows)


def _cut_to_fit(problem: Problem, solution: Solution) -> Solution:
    """Give each path in turn as much of its amount as there is still room for."""
    paths = [*(solution.paths or ()), *chain(*map(delivering_paths, solution.flows or ()))]
    scale = math.lcm(problem.scale, *{path.amount.denominator for path in paths})
    capacities = [capacity * (scale // problem.scale) for capacity in problem.capacities]
    packing = Packing(attrs.evolve(problem, capacities=capacities, scale=scale))
    for path, amount in numbered_paths(problem, paths):
        packing.add(path, in_units(amount, scale))
    return packing.solution()
