"""Solvers written from scratch, each with a fault in its method."""

from fractions import Fraction
from functools import wraps
from itertools import pairwise

from textbook import bottleneck, maximum_flow, network, search, sides, take_paths


def _by_maximum_flow(room, sources, sinks, **options):
    return take_paths(maximum_flow(room, sources, sinks, **options)[1], sources, sinks)


def _one_commodity(solve):
    @wraps(solve)
    def solver(instance):
        both = sides(instance)
        if len(both) != 2:
            return {"unsupported": "one commodity only"}
        return solve(network(instance.edges), *both[0])

    return solver


def _occupy(room, path, amount):
    for u, v in pairwise(path):
        room[u][v] = room[v][u] = room[u][v] - amount


def commodities_in_turn(instance):
    """Routes each commodity at its maximum, and never reconsiders an earlier one."""
    room, paths = network(instance.edges), []
    for sources, sinks in sides(instance):
        for path in _by_maximum_flow(room, sources, sinks):
            _occupy(room, path["nodes"], path["amount"])
            paths.append(path)
    return {"paths": paths}


def capacity_per_direction(instance):
    """Lets each direction of an edge use the whole capacity."""
    room, paths = network(instance.edges), []
    for s, t in instance.allowed_pairs():
        paths += take_paths(room, [s], {t})
    return {"paths": paths}


@_one_commodity
def greedy_routing(room, sources, sinks):
    """Fills shortest paths, and keeps no arcs by which to undo one."""
    paths = []
    while path := search(room, sources, sinks)[0]:
        paths.append({"nodes": path, "amount": bottleneck(room, path)})
        _occupy(room, path, paths[-1]["amount"])
    return {"paths": paths}


@_one_commodity
def infinity_is_a_billion(room, sources, sinks):
    """Ties its own source to the terminals by arcs of capacity 10^9."""
    source = object()
    room[source].update(dict.fromkeys(sources, 10**9))
    return {"value": maximum_flow(room, [source], sinks)[0]}


@_one_commodity
def source_is_a_name(room, sources, sinks):
    """Calls its own source "source", as a user's node may be called."""
    plenty = sum(sum(around.values()) for around in room.values())
    room["source"].update({s: plenty for s in sources if s != "source"})
    return {"value": 0 if "source" in sinks else maximum_flow(room, ["source"], sinks)[0]}


@_one_commodity
def unit_augmentation(room, sources, sinks):
    """Augments by one unit at a time, which for large capacities is for ever."""

    def one_unit(room, path):
        return min(1, bottleneck(room, path))

    return {"paths": _by_maximum_flow(room, sources, sinks, amount_for=one_unit)}


def _by_isolating_cuts(instance, **options):
    room = network(instance.edges)
    cuts = (maximum_flow(room, *side, **options)[0] for side in sides(instance))
    return {"value": Fraction(sum(cuts), 2)}


def isolating_cuts_always(instance):
    """Takes half the sum of the terminals' minimum cuts, which is right for disjoint groups."""
    return _by_isolating_cuts(instance)


def search_depth_of_16(instance):
    """Gives up on a path of more than 16 edges."""

    def shallow(room, sources, sinks):
        path, reached = search(room, sources, sinks)
        return None if path and len(path) > 17 else path, reached

    classes = sides(instance)
    terminals = sum(len(members) for members, _ in classes)
    if any(len(members) + len(others) < terminals for members, others in classes):
        return {"unsupported": "disjoint groups only"}
    return _by_isolating_cuts(instance, search=shallow)
