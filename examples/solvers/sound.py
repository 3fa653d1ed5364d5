"""A small solver that is right, and says so when an instance is beyond it.

    karzanov fuzz --solver examples/solvers/sound.py:solve
    karzanov fuzz --command "python examples/solvers/sound.py" --stream

It takes schemes whose terminals fall into groups, with every pair allowed between two groups, and
shows the three kinds of answer: paths with a certificate, a value alone, and "unsupported".
"""

import json
import sys
from fractions import Fraction
from itertools import pairwise


def solve(instance):
    """For --solver: takes a karzanov Instance."""
    return answer(instance.nodes, instance.edges, instance.allowed_pairs())


def answer(nodes, edges, pairs):
    capacity = {node: {} for node in nodes}
    for u, v, c in edges:
        if u != v:
            capacity[u][v] = capacity[v][u] = capacity[u].get(v, 0) + c
    partners = {}
    for s, t in pairs:
        partners.setdefault(s, set()).add(t)
        partners.setdefault(t, set()).add(s)
    groups = {}
    for terminal, own in partners.items():
        groups.setdefault(frozenset(own), []).append(terminal)
    if any(len(group) + len(others) < len(partners) for others, group in groups.items()):
        return {"unsupported": "the terminals do not fall into disjoint groups"}

    if len(groups) != 2:
        # Lovász and Cherkassky: every group can send its maximum to the others at the same time.
        cuts = sum(maximum_flow(capacity, group, others)[0] for others, group in groups.items())
        return {"value": str(Fraction(cuts, 2))}
    sinks, sources = groups.popitem()
    value, flow, reached = maximum_flow(capacity, sources, sinks)
    paths = []
    while path := search(flow, sources, sinks)[0]:
        paths.append({"nodes": path, "amount": str(take(flow, path))})
    sets = [list(reached), [node for node in nodes if node not in reached]]
    return {"value": str(value), "paths": paths, "certificate": {"kind": "family", "sets": sets}}


def maximum_flow(capacity, sources, sinks):
    """Edmonds and Karp's method. Gives the value, the flow, and the sources' side of a cut."""
    room = {u: dict(around) for u, around in capacity.items()}
    value = 0
    while True:
        path, reached = search(room, sources, sinks)
        if not path:
            flow = {u: {v: c - room[u][v] for v, c in capacity[u].items()} for u in capacity}
            return value, flow, reached
        amount = take(room, path)
        for u, v in pairwise(path):
            room[v][u] += amount  # So that a later path can undo this one.
        value += amount


def search(room, sources, sinks):
    """A shortest path along arcs that have room, if there is one, and the nodes reached."""
    way_to = {source: [source] for source in sources}
    queue = list(sources)
    for u in queue:
        if u in sinks:
            return way_to[u], way_to
        for v, left in room[u].items():
            if left > 0 and v not in way_to:
                way_to[v] = [*way_to[u], v]
                queue.append(v)
    return None, way_to


def take(room, path):
    amount = min(room[u][v] for u, v in pairwise(path))
    for u, v in pairwise(path):
        room[u][v] -= amount
    return amount


if __name__ == "__main__":  # For --command: an instance a line in, an answer a line out.
    for line in sys.stdin.buffer:
        data = json.loads(line)
        edges = [(u, v, Fraction(c)) for u, v, c in data["edges"]]
        print(json.dumps(answer(data["nodes"], edges, data["pairs"])), flush=True)
