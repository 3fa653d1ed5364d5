"""Whole amounts from HiGHS's branch and bound. They are only proposals: the caller packs them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import highspy
import numpy as np

from karzanov.solver._forms import take_apart
from karzanov.solver._lp._highs import INFINITY, Highs
from karzanov.solver._problem import Problem
from karzanov.solver._routes import Commodity, Path

_MOST_VARIABLES = 20_000
_SOURCE, _SINK = -1, -2


def among_paths(
    paths: Sequence[Path],
    problem: Problem,
    wanted: range,
    seconds: float,
    pulse: Callable[[], None],
) -> list[tuple[Path, int]]:
    """Amounts on the given paths with a total in `wanted`, or none."""
    highs, total = _packing_model(problem, wanted, seconds)
    highs.add_columns([(*path.edges, total) for path in paths], [1] * len(paths))
    return list(zip(paths, _whole_amounts(highs, pulse), strict=True))


def among_all_paths(
    commodities: Sequence[Commodity],
    problem: Problem,
    wanted: range,
    seconds: float,
    pulse: Callable[[], None],
) -> list[tuple[Path, int]]:
    """The same with a free choice of paths, by the edge-flow model, unless that is too large."""
    edge_at: dict[tuple[int, int], int] = {}
    for edge, (u, v) in enumerate(zip(problem.tails, problem.heads, strict=True)):
        if problem.capacities[edge]:
            edge_at[u, v] = edge_at[v, u] = edge
    if len(edge_at) * len(commodities) > _MOST_VARIABLES:
        return []
    highs, total = _packing_model(problem, wanted, seconds)
    arcs_of = [list(_arcs(commodity, edge_at)) for commodity in commodities]
    for arcs in arcs_of:
        first, size = highs.model.getNumRow(), len(problem.labels)
        highs.add_rows([0] * size, [0] * size)  # What enters each node, less what leaves it.
        columns = [
            {first + v: 1}
            if u == _SOURCE
            else {first + u: -1, total: 1}
            if v == _SINK
            else {first + u: -1, first + v: 1, edge_at[u, v]: 1}
            for u, v in arcs
        ]
        coefficients = [value for column in columns for value in column.values()]
        highs.add_columns([*map(list, columns)], [v == _SINK for _, v in arcs], coefficients)
    amounts = iter(_whole_amounts(highs, pulse))
    found = []
    for arcs in arcs_of:
        used = {arc: units for arc, units in zip(arcs, amounts, strict=False) if units > 0}
        for (_, *nodes, _), units in take_apart(used, _SOURCE, _SINK, wanted[-1]):
            edges = tuple(edge_at[step] for step in pairwise(nodes))
            found.append((Path(tuple(nodes), edges), units))
    return found


def _arcs(commodity: Commodity, edge_at: dict[tuple[int, int], int]) -> Iterator[tuple[int, int]]:
    sources, targets = set(commodity.sources), commodity.targets
    yield from ((_SOURCE, source) for source in commodity.sources)
    yield from ((u, v) for u, v in edge_at if u not in targets and v not in sources)
    yield from ((target, _SINK) for target in sorted(targets))


def _packing_model(problem: Problem, wanted: range, seconds: float) -> tuple[Highs, int]:
    """A row for each edge, and after them one for the total, whose number is returned."""
    highs = Highs(time_limit=max(seconds, 0.0), mip_rel_gap=0.0)
    highs.add_rows([-INFINITY] * len(problem.capacities), problem.capacities)
    highs.add_rows([wanted[0]], [wanted[-1]])
    return highs, len(problem.capacities)


def _whole_amounts(highs: Highs, pulse: Callable[[], None]) -> list[int]:
    count = highs.model.getNumCol()
    whole = np.full(count, highspy.HighsVarType.kInteger, dtype=np.uint8)
    highs.model.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
    highs.run(pulse)
    solution = highs.model.getSolution()
    return [round(amount) for amount in solution.col_value] if solution.value_valid else [0] * count
