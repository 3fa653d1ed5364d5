"""A slow checker written straight from the definitions, and random answers to try it on.

It shares only the data model with the real one, and works in fractions.
"""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import attrs

from karzanov.verifier import EdgeFlow, Family, Instance, Lengths, PathFlow, Solution


def judge(instance, solution, integral=False):
    """The status, whether the flow is feasible, its value, and the bound or None."""
    capacity = Counter()
    for u, v, size in instance.edges:
        capacity[frozenset((u, v))] += size
    pairs = set(map(frozenset, instance.allowed_pairs()))
    feasible, value = _flow(solution, capacity, pairs, integral)
    certificate, bound = solution.certificate, None
    if isinstance(certificate, Family):
        bound = _family_bound(certificate, instance.nodes, capacity, pairs)
    elif certificate is not None:
        bound = _lengths_bound(certificate, instance.nodes, capacity, pairs)

    if not feasible or solution.value not in (None, value):
        status = "invalid"
    elif certificate is None:
        status = "unproved"
    elif bound is None:
        status = "invalid"
    elif integral:
        status = "optimal" if value == math.floor(bound) else "unproved"
    else:
        status = "optimal" if value == bound else "invalid"
    return status, feasible, value, bound


def _flow(solution, capacity, pairs, integral):
    demands, steps, value = [], [], 0
    for path in solution.paths or ():
        demands += [
            len(set(path.nodes)) == len(path.nodes),
            frozenset(path.nodes[:1] + path.nodes[-1:]) in pairs,
        ]
        steps += [(u, v, path.amount) for u, v in pairwise(path.nodes)]
        value += path.amount
    for flow in solution.flows or ():
        ends = {flow.source, flow.target}
        inner = {node for u, v, _ in flow.edges for node in (u, v)} - ends
        demands += [ends in pairs, _outflow(flow, flow.source) >= 0]
        demands += [_outflow(flow, node) == 0 for node in inner]
        steps += flow.edges
        value += _outflow(flow, flow.source)
    for u, v, amount in steps:
        demands += [frozenset((u, v)) in capacity, amount >= 0, not integral or amount % 1 == 0]
    for edge, size in capacity.items():
        demands.append(sum(amount for u, v, amount in steps if {u, v} == edge) <= size)
    return all(demands), value


def _outflow(flow, node):
    return sum(amount * ((u == node) - (v == node)) for u, v, amount in flow.edges)


def _family_bound(family, nodes, capacity, pairs):
    sets = list(map(set, family.sets))
    valid = (
        family.cover >= 1
        and all(members <= set(nodes) for members in sets)
        and not any(pair <= members for pair in pairs for members in sets)
        and all(sum(t in x for x in sets) >= family.cover for pair in pairs for t in pair)
        and not (family.cover == 1 and any(x & y for x, y in combinations(sets, 2)))
    )
    cut = sum(size for x in sets for edge, size in capacity.items() if edge & x and edge - x)
    return Fraction(cut, 2 * family.cover) if valid else None


def _lengths_bound(lengths, nodes, capacity, pairs):
    given = {frozenset((u, v)): size for u, v, size in lengths.lengths}
    if any(size < 0 or given[frozenset((u, v))] != size for u, v, size in lengths.lengths):
        return None
    if not given.keys() <= capacity.keys():
        return None
    distance = dict.fromkeys(product(nodes, nodes), math.inf)
    for u, v in permutations(nodes, 2):
        if frozenset((u, v)) in capacity:
            distance[u, v] = given.get(frozenset((u, v)), 0)
    for via, u, v in product(nodes, repeat=3):
        distance[u, v] = min(distance[u, v], distance[u, via] + distance[via, v])
    if any(distance[s, t] < 1 for s, t in pairs):
        return None
    return sum(capacity[edge] * size for edge, size in given.items())


# ---- Random answers: good ones, and ones that are a little wrong ----


def random_instance(random):
    nodes = [0, "0", 1, "x", (2, 3)][: random.randint(2, 5)]
    sizes = random.choice([[0, 1, 2], [2, 4], [1, Fraction(1, 2), Fraction(2, 3)], [1, 10**20]])
    edges = [(*random.choices(nodes, k=2), random.choice(sizes)) for _ in range(2 * len(nodes))]
    if random.random() < 0.5:
        pairs = [random.sample(nodes, 2) for _ in range(random.randint(1, 3))]
        return Instance(edges, nodes=nodes, pairs=pairs)
    terminals = random.sample(nodes, random.randint(2, len(nodes)))
    groups = [random.sample(terminals, 2) for _ in range(random.randint(0, 2))]
    return Instance(edges, nodes=nodes, terminals=terminals, groups=groups)


def good_answer(random, instance):
    """A greedy flow with the best of a few families: feasible, and often optimal."""
    room = Counter()
    for u, v, size in instance.edges:
        room[frozenset((u, v))] += size
    capacity, pairs = room.copy(), set(map(frozenset, instance.allowed_pairs()))
    paths = []
    for count in range(2, len(instance.nodes) + 1):
        for nodes in permutations(instance.nodes, count):
            if {nodes[0], nodes[-1]} in pairs:
                edges = list(map(frozenset, pairwise(nodes)))
                if amount := min(room[edge] for edge in edges):
                    paths.append(PathFlow(nodes, amount))
                    room.subtract(dict.fromkeys(edges, amount))

    def cost(family):
        bound = _family_bound(family, instance.nodes, capacity, pairs)
        return math.inf if bound is None else bound

    families = [Family([[node] for node in instance.nodes])]
    for _ in range(8):
        place = {node: random.randrange(3) for node in instance.nodes}
        families.append(Family([[node for node in place if place[node] == i] for i in range(3)]))
    family = min(families, key=cost)
    doubled = Family(family.sets * 2, cover=2)
    certificate = random.choice(
        [family, family, doubled, *[_as_lengths(family, instance)] * 2, None]
    )
    value = random.choice([None, sum(path.amount for path in paths)])
    if random.random() < 0.5:
        return Solution(paths=paths, certificate=certificate, value=value)
    steps = {}
    for path in paths:
        own = steps.setdefault((path.nodes[0], path.nodes[-1]), [])
        own += [(u, v, path.amount) for u, v in pairwise(path.nodes)]
    flows = [EdgeFlow(s, t, edges) for (s, t), edges in steps.items()]
    return Solution(flows=flows, certificate=certificate, value=value)


def _as_lengths(family, instance):
    return Lengths(
        (u, v, Fraction(sum((u in x) != (v in x) for x in family.sets), 2))
        for u, v, _ in instance.edges
    )


def with_numbers(solution, change):
    """The solution with `change` applied to each amount and length, and to the value."""

    def triples(rows):
        return [(u, v, change(number)) for u, v, number in rows]

    parts = {}
    if solution.paths is not None:
        parts["paths"] = [PathFlow(path.nodes, change(path.amount)) for path in solution.paths]
    else:
        parts["flows"] = [EdgeFlow(f.source, f.target, triples(f.edges)) for f in solution.flows]
    if isinstance(solution.certificate, Lengths):
        once = {frozenset(row[:2]): row for row in solution.certificate.lengths}
        parts["certificate"] = Lengths(triples(once.values()))
    if solution.value is not None:
        parts["value"] = change(solution.value)
    return attrs.evolve(solution, **parts)


def spoiled(random, instance, solution):
    """The solution with a few numbers moved, or a few labels changed, dropped or repeated."""
    if random.random() < 0.4:
        step = random.choice([1, Fraction(1, 2), Fraction(1, 10**40)])
        return with_numbers(solution, lambda n: n + step * random.choice([0, 0, 0, 1, -1]))

    def label(node):
        return random.choice([*instance.nodes, "stranger"]) if random.random() < 0.08 else node

    def items(some):
        return [item for item in some for _ in range(random.choices([0, 1, 2], [1, 16, 1])[0])]

    def triples(rows):
        return [(label(u), label(v), number) for u, v, number in items(rows)]

    certificate = solution.certificate
    if isinstance(certificate, Family):
        sets = [map(label, items(members)) for members in items(certificate.sets)]
        certificate = Family(sets, certificate.cover + random.choice([0, 0, 0, 1, -1]))
    elif certificate is not None:
        certificate = Lengths(triples(certificate.lengths))
    if random.random() < 0.5:
        return attrs.evolve(solution, certificate=certificate)
    if solution.paths is not None:
        paths = [PathFlow(map(label, items(p.nodes)), p.amount) for p in items(solution.paths)]
        return attrs.evolve(solution, paths=paths)
    flows = [EdgeFlow(label(f.source), label(f.target), triples(f.edges)) for f in solution.flows]
    return attrs.evolve(solution, flows=flows)
