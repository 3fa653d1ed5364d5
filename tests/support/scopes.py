"""Scopes of every sort, and what it means to be within one, worked out afresh."""

import random
from collections import Counter

import networkx as nx

from karzanov.solver import analyse_scheme
from karzanov.strategies import Scope
from karzanov.verifier import InputError


def some_scopes(count):
    """Random combinations of limits, of those that can be met."""
    pick = random.Random(0).choice
    while count:
        limits = {
            "schemes": [pick(Scope().schemes) for _ in range(pick([1, 2, 8]))],
            "min_nodes": pick([2, 2, 5, 12]),
            "max_nodes": pick([None, 2, 3, 5, 6, 14]),
            "max_edges": pick([None, None, 1, 4, 15]),
            "max_terminals": pick([None, None, 2, 3, 5, 6]),
            "max_pairs": pick([None, None, None, 1, 2, 3, 5, 6, 7, 10]),
            "all_pairs": pick([False, False, False, True]),
            "min_capacity": pick([0, 0, 1, 1, 2, 10**20]),
            "max_capacity": pick([None, 0, 1, 1, 2, 3, 2**31 - 1]),
            "fractions": pick([False, False, True]),
        }
        for switch in ("inner_even", "simple", "connected", "integer_labels"):
            limits[switch] = pick([False, True])
        try:
            yield Scope(**limits)
        except InputError:
            continue
        count -= 1


def as_multigraph(instance):
    graph = nx.MultiGraph()
    graph.add_nodes_from(instance.nodes)
    graph.add_edges_from((u, v) for u, v, _ in instance.edges)
    return graph


def has_loop(instance):
    return any(u == v for u, v, _ in instance.edges)


def has_parallel_edges(instance):
    ends = [frozenset((u, v)) for u, v, _ in instance.edges if u != v]
    return len(set(ends)) < len(ends)


def is_inner_even(instance):
    degree = Counter()
    for u, v, capacity in instance.edges:
        degree[u] += capacity
        degree[v] += capacity
    inner = set(instance.nodes) - set(analyse_scheme(instance).terminals)
    whole = all(isinstance(capacity, int) for _, _, capacity in instance.edges)
    return whole and all(degree[node] % 2 == 0 for node in inner)


def broken_limits(instance, scope):
    def above(value, limit):
        return limit is not None and value > limit

    capacities = [capacity for _, _, capacity in instance.edges]
    pairs, terminals = len(list(instance.allowed_pairs())), len(instance.terminals)
    broken = {
        "schemes": analyse_scheme(instance).kind not in scope.schemes,
        "inner_even": scope.inner_even and not is_inner_even(instance),
        "min_nodes": len(instance.nodes) < scope.min_nodes,
        "max_nodes": above(len(instance.nodes), scope.max_nodes),
        "max_edges": above(len(instance.edges), scope.max_edges),
        "max_terminals": above(len(instance.terminals), scope.max_terminals),
        "max_pairs": above(pairs, scope.max_pairs),
        "all_pairs": scope.all_pairs and 2 * pairs < terminals * (terminals - 1),
        "min_capacity": any(c < scope.min_capacity for c in capacities),
        "max_capacity": any(above(c, scope.max_capacity) for c in capacities),
        "fractions": not scope.fractions and any(c.denominator > 1 for c in capacities),
        "simple": scope.simple and (has_loop(instance) or has_parallel_edges(instance)),
        "connected": scope.connected and not nx.is_connected(as_multigraph(instance)),
        "integer_labels": scope.integer_labels
        and set(instance.nodes) != set(range(len(instance.nodes))),
    }
    return {name for name, is_broken in broken.items() if is_broken}


def largest_capacity(instance):
    return max((capacity for _, _, capacity in instance.edges), default=0)


def has_bare_terminal(instance):
    ends = {end for edge in instance.edges for end in edge[:2]}
    return bool(instance.edges) and not ends.issuperset(instance.terminals)


CORNERS = {
    "disconnected": lambda i: not nx.is_connected(as_multigraph(i)),
    "no edge": lambda i: not i.edges,
    "a terminal without edges": has_bare_terminal,
    "parallel edges": has_parallel_edges,
    "a loop": has_loop,
    "a zero capacity": lambda i: any(c == 0 for _, _, c in i.edges),
    "past 2^31": lambda i: 2**31 <= largest_capacity(i) < 2**33,
    "past 2^53": lambda i: 2**53 < largest_capacity(i) < 2**55,
    "past 2^64": lambda i: 2**64 <= largest_capacity(i) < 2**66,
    "past 2^128": lambda i: largest_capacity(i) >= 2**128,
    "huge beside small": lambda i: (
        largest_capacity(i) > 2**53 and any(0 < c < 10 for _, _, c in i.edges)
    ),
    "numbers and text as labels": lambda i: {type(x) for x in i.nodes} == {int, str},
    "a label outside ASCII": lambda i: any(not str(x).isascii() for x in i.nodes),
    "an empty label": lambda i: "" in i.nodes,
    "two nodes": lambda i: len(i.nodes) == 2,
    "only terminals": lambda i: len(i.nodes) == len(i.terminals) > 3,
    "a scheme by its pairs": lambda i: i.pairs is not None,
    "a scheme by its groups": lambda i: bool(i.groups),
}
