"""Instances of every kind of scheme, and ways to change an answer to one."""

import random
from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st

from karzanov.solver import to_edge_flows
from karzanov.strategies import Scope, random_instance
from karzanov.verifier import Instance, PathFlow, Solution

_SMALL = Scope(max_nodes=9, fractions=True)

any_instances = st.integers(0, 10**6).map(lambda index: random_instance(5, index, scope=_SMALL))
forms = st.sampled_from([lambda solution: solution, to_edge_flows])
slivers = st.integers(0, 60).map(lambda exponent: Fraction(1, 10**exponent))
"""From 1 down to far below what a float can tell."""


def flow_alone(solution):
    return Solution(paths=solution.paths, flows=solution.flows)


def with_amount(solution, index, amount):
    paths = list(solution.paths)
    paths[index] = PathFlow(paths[index].nodes, amount)
    return Solution(paths=paths)


def in_floats(solution, places):
    return Solution(paths=[PathFlow(p.nodes, round(p.amount, places)) for p in solution.paths])


def grid_with_pairs(side, pairs, capacity=lambda rng: rng.randint(1, 100), seed=1):
    rng = random.Random(seed)
    rows = [range(first, first + side) for first in range(0, side * side, side)]
    ends = [step for line in (*rows, *zip(*rows, strict=True)) for step in pairwise(line)]
    terminals = iter(rng.sample(range(side * side), 2 * pairs))
    return Instance(
        [(u, v, capacity(rng)) for u, v in ends], pairs=zip(terminals, terminals, strict=True)
    )
