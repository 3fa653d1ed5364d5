"""Solvers with a sound core, karzanov's, and a fault in what goes into it or comes out."""

import math
from fractions import Fraction

import attrs

from karzanov.solver import analyse_scheme, solve
from karzanov.verifier import Instance, Lengths, PathFlow, Solution


def _solve_on(instance, edges):
    scheme = {"terminals": instance.terminals, "pairs": instance.pairs, "groups": instance.groups}
    return solve(Instance(edges, nodes=instance.nodes, **scheme))


def _with_capacities(instance, read):
    return _solve_on(instance, [(u, v, read(c)) for u, v, c in instance.edges])


def _paths_only(solution):
    return Solution(paths=solution.paths)


# ---- Numbers ----


def float_capacities(instance):
    """Reads capacities as doubles."""
    return _with_capacities(instance, lambda c: Fraction(float(c)))


def total_in_32_bits(instance):
    """Refuses a capacity past 32 bits, but adds up the value in 32 bits."""
    if any(capacity >= 2**31 for _, _, capacity in instance.edges):
        return {"unsupported": "a capacity does not fit"}
    solution = solve(instance)
    return attrs.evolve(solution, value=(solution.value + 2**31) % 2**32 - 2**31)


def capacities_in_64_bits(instance):
    """Reads capacities as strtoll does, which stops at 2^63 - 1."""
    return _with_capacities(instance, lambda c: min(c, 2**63 - 1))


def relative_epsilon(instance):
    """Takes an amount below 10^-9 of the largest for rounding noise."""
    paths = solve(instance).paths
    largest = max((path.amount for path in paths), default=0)
    return Solution(paths=[path for path in paths if path.amount * 10**9 > largest])


def halves_rounded_down(instance):
    """Expects whole amounts whatever the parity."""
    return Solution(paths=[PathFlow(p.nodes, math.floor(p.amount)) for p in solve(instance).paths])


def always_in_halves(instance):
    """Sends each path's amount in two halves, even where the theorem promises whole ones."""
    halves = [PathFlow(path.nodes, Fraction(path.amount, 2)) for path in solve(instance).paths]
    return Solution(paths=halves + [PathFlow(path.nodes[::-1], path.amount) for path in halves])


def no_quarters(instance):
    """Takes the value under Theorem 2 to be a multiple of 1/2, whatever the parity."""
    if analyse_scheme(instance).kind == "general":
        return {"unsupported": "neither theorem covers the scheme"}
    return {"value": Fraction(math.floor(2 * solve(instance).value), 2)}


def no_thirds(instance):
    """Takes the value to be a multiple of 1/4 for every scheme."""
    return {"value": Fraction(math.floor(4 * solve(instance).value), 4)}


# ---- The graph ----


def last_parallel_edge_wins(instance):
    """Keeps edges in a table by their ends, and overwrites."""
    table = {frozenset(edge[:2]): edge for edge in instance.edges}
    return _paths_only(_solve_on(instance, table.values()))


def zero_means_unlimited(instance):
    """Takes a capacity of 0 for a missing one."""
    plenty = sum(capacity for _, _, capacity in instance.edges) + 1
    return _with_capacities(instance, lambda c: c or plenty)


def empty_edges_dropped(instance):
    """Gives no length to an edge of capacity 0, so that partners may be no distance apart."""
    solution = _solve_on(instance, [edge for edge in instance.edges if edge[2] > 0])
    if isinstance(solution.certificate, Lengths):
        return solution
    return _paths_only(solution)


def nodes_from_edges(instance):
    """Numbers the nodes as it meets them on edges, so a terminal with no edge has no number."""
    ends = dict.fromkeys(end for edge in instance.edges for end in edge[:2])
    number = {node: index for index, node in enumerate(ends)}
    terminals = [number[terminal] for terminal in instance.terminals]
    return solve(instance) if terminals else {"paths": []}


def labels_as_text(instance):
    """Tells nodes apart by their text, so that 1 and "1" are one."""
    first = {}
    same = {node: first.setdefault(str(node), node) for node in instance.nodes}
    return _paths_only(_solve_on(instance, [(same[u], same[v], c) for u, v, c in instance.edges]))


def node_in_a_byte(instance):
    """Keeps a node's number in 8 bits."""
    low = {node: instance.nodes[index % 256] for index, node in enumerate(instance.nodes)}
    return _paths_only(_solve_on(instance, [(low[u], low[v], c) for u, v, c in instance.edges]))


# ---- The scheme ----


def terminals_in_32_bits(instance):
    """Keeps each terminal's partners in a mask of 32 bits."""
    fit = set(instance.terminals[:32])
    pairs = [pair for pair in instance.allowed_pairs() if fit.issuperset(pair)]
    return _paths_only(solve(Instance(instance.edges, nodes=instance.nodes, pairs=pairs)))


def all_pairs_assumed(instance):
    """Reads the terminals and passes over the pairs."""
    return solve(Instance(instance.edges, nodes=instance.nodes, terminals=instance.terminals))


def terminals_block_paths(instance):
    """Lets no path pass through a terminal."""
    scheme = analyse_scheme(instance)
    if scheme.kind == "general":
        return {"unsupported": "neither theorem covers the scheme"}
    # Each edge at a terminal gets a copy of the terminal to itself.
    copies = {terminal: [(terminal, None)] for terminal in scheme.terminals}
    edges = []
    for index, (*ends, capacity) in enumerate(instance.edges):
        edges.append([*((end, index if end in copies else None) for end in ends), capacity])
        for end in copies.keys() & ends:
            copies[end].append((end, index))
    groups = [[copy for t in anticlique for copy in copies[t]] for anticlique in scheme.anticliques]
    nodes = [copy for group in groups for copy in group]
    paths = solve(Instance(edges, nodes=nodes, groups=groups)).paths
    return Solution(paths=[PathFlow([x for x, _ in path.nodes], path.amount) for path in paths])


def cover_left_out(instance):
    """Gives Theorem 2's family without saying that its cover is 2."""
    answer = solve(instance).to_dict()
    answer["certificate"].pop("cover", None)
    return answer


# ---- State ----

_remembered = {}


def stale_cache(instance):
    """Remembers values by the counts of nodes and edges, so it errs only after another case."""
    key = len(instance.nodes), len(instance.edges)
    if key not in _remembered:
        _remembered[key] = solve(instance).value
    return {"value": _remembered[key]}
