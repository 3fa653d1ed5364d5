"""Sound textbook routines for the solvers here that owe nothing to karzanov's.

A network is a dict of dicts, with an entry in each direction.
"""

from collections import Counter, defaultdict
from itertools import pairwise


def network(edges):
    room = defaultdict(Counter)
    for u, v, capacity in edges:
        if u != v:
            room[u][v] += capacity
            room[v][u] += capacity
    return room


def search(room, sources, sinks):
    """A shortest path along arcs that have room, or None, and the nodes that were reached."""
    before = dict.fromkeys(sources)
    queue = list(before)
    for u in queue:
        if u in sinks:
            path = [u]
            while before[path[-1]] is not None:
                path.append(before[path[-1]])
            return path[::-1], before
        for v, left in room[u].items():
            if left > 0 and v not in before:
                before[v] = u
                queue.append(v)
    return None, before


def bottleneck(room, path):
    return min(room[u][v] for u, v in pairwise(path))


def maximum_flow(capacity, sources, sinks, *, search=search, amount_for=bottleneck):
    """The value, the net flow on each arc, and the sources' side of a minimum cut."""
    room = defaultdict(Counter, {u: around.copy() for u, around in capacity.items()})
    value = 0
    while True:
        path, reached = search(room, sources, sinks)
        if path is None:
            flow = {u: {v: c - room[u][v] for v, c in capacity[u].items()} for u in capacity}
            return value, defaultdict(dict, flow), set(reached)
        amount = amount_for(room, path)
        for u, v in pairwise(path):
            room[u][v] -= amount
            room[v][u] += amount
        value += amount


def take_paths(room, sources, sinks):
    """Fill shortest paths until there are none, using up room in one direction only."""
    paths = []
    while path := search(room, sources, sinks)[0]:
        paths.append({"nodes": path, "amount": bottleneck(room, path)})
        for u, v in pairwise(path):
            room[u][v] -= paths[-1]["amount"]
    return paths


def partners(instance):
    found = defaultdict(set)
    for s, t in instance.allowed_pairs():
        found[s].add(t)
        found[t].add(s)
    return dict(found)


def sides(instance):
    """Each class of terminals that have the same partners, with those partners."""
    classes = defaultdict(list)
    for terminal, own in partners(instance).items():
        classes[frozenset(own)].append(terminal)
    return [(members, own) for own, members in classes.items()]
