"""The checker's view of a network: numbered edges, and integers over one denominator."""

from collections.abc import Sequence
from itertools import chain, pairwise
from operator import getitem

from karzanov.verifier._instance import Instance
from karzanov.verifier._labels import Label
from karzanov.verifier._numbers import Number, common_denominator
from karzanov.verifier._solution import Solution, flow_numbers


def scaled(number: Number, denominator: int) -> int:
    """`number` times a denominator that makes it whole."""
    return number.numerator * (denominator // number.denominator)


class Network:
    """Parallel edges are one edge here. Capacities are in units of 1/denominator."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        capacities = [capacity for _, _, capacity in instance.edges]
        self.denominator = common_denominator(chain(capacities, flow_numbers(solution)))
        if self.denominator != 1:
            capacities = [scaled(capacity, self.denominator) for capacity in capacities]
        neighbours: dict[Label, dict[Label, int]] = {node: {} for node in instance.nodes}
        merged: list[int] = []
        ends: list[tuple[Label, Label]] = []
        for (u, v, _), capacity in zip(instance.edges, capacities, strict=True):
            edges_at_u = neighbours[u]
            if v in edges_at_u:
                merged[edges_at_u[v]] += capacity.numerator
            else:
                edges_at_u[v] = neighbours[v][u] = len(merged)
                merged.append(capacity.numerator)
                ends.append((u, v))
        self.neighbours = neighbours
        """neighbours[u][v] is the number of the edge uv."""
        self.capacity = merged
        self.ends = ends

    def edge(self, u: Label, v: Label) -> int | None:
        return self.neighbours[u].get(v) if u in self.neighbours else None

    def edges_along(self, nodes: Sequence[Label]) -> list[int]:
        """The edges that a path takes. Steps that are no edge are left out."""
        try:
            # Every step of every path passes through here, so the loop is left to `map`.
            return list(map(getitem, map(self.neighbours.__getitem__, nodes), nodes[1:]))
        except KeyError:
            return [edge for u, v in pairwise(nodes) if (edge := self.edge(u, v)) is not None]
