"""A solver with a fault: it fills one shortest path after another, and never takes one back.

    karzanov fuzz --solver examples/solvers/faulty.py:solve

Its flows are always feasible, and on many instances optimal.
"""

from itertools import pairwise


def solve(instance):
    room = {node: {} for node in instance.nodes}
    for u, v, capacity in instance.edges:
        room[u][v] = room[v][u] = room[u].get(v, 0) + capacity
    paths = []
    for s, t in instance.allowed_pairs():
        while path := shortest_path(room, s, t):
            amount = min(room[u][v] for u, v in pairwise(path))
            for u, v in pairwise(path):
                room[u][v] = room[v][u] = room[u][v] - amount
            paths.append({"nodes": path, "amount": amount})
    return {"paths": paths}


def shortest_path(room, s, t):
    paths, seen = [[s]], {s}
    for path in paths:
        for node, left in room[path[-1]].items():
            if left > 0 and node not in seen:
                if node == t:
                    return [*path, t]
                seen.add(node)
                paths.append([*path, node])
    return None
