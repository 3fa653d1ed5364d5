"""Every network of up to five nodes with capacities 0 to 2, under every scheme, up to symmetry.

On each, the solver's flow must be one that z3 cannot beat, and no family that the checker accepts
may bound the flow below that. Cases come in order of nodes, then of edges that have capacity, so
a run that its time cuts short can say just what it covered. Exits 1 on any disagreement.
"""

import argparse
import math
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, permutations, product
from operator import le, mul

from karzanov.solver import solve
from karzanov.verifier import Family, Instance, Solution, check
from karzanov.verifier.oracle import confirm

CAPACITIES = (1, 2)
BASE = 100  # More than any family here can cross an edge, so that digits do not run together.

# ---- The cases. A scheme or a network is a number for each pair of nodes. ----


@cache
def pairs_of(nodes):
    return list(combinations(range(nodes), 2))


@cache
def symmetries(nodes):
    """Each renaming of the nodes, as what it does to the pairs."""
    pairs = pairs_of(nodes)
    return [
        [pairs.index(tuple(sorted((name[u], name[v])))) for u, v in pairs]
        for name in permutations(range(nodes))
    ]


def renamed(numbers, symmetry):
    return tuple(numbers[place] for place in symmetry)


def least_of_their_kind(candidates, group):
    return [one for one in candidates if all(one <= renamed(one, other) for other in group)]


def schemes(nodes):
    return least_of_their_kind(product((0, 1), repeat=len(pairs_of(nodes))), symmetries(nodes))


def networks(nodes, scheme, edges):
    """Those with capacity on just that many edges, up to the symmetries that the scheme leaves."""
    places = range(len(scheme))
    every = (
        tuple(size.get(place, 0) for place in places)
        for chosen in combinations(places, edges)
        for sizes in product(CAPACITIES, repeat=edges)
        for size in [dict(zip(chosen, sizes, strict=True))]
    )
    return least_of_their_kind(
        every, [s for s in symmetries(nodes) if renamed(scheme, s) == scheme]
    )


def size_of_world(nodes):
    """The number of cases by Burnside's lemma, which owes nothing to the listing above."""

    def cycles(symmetry):
        unseen, count = set(symmetry), 0
        while unseen:
            place, count = min(unseen), count + 1
            while place in unseen:
                unseen.remove(place)
                place = symmetry[place]
        return count

    choices = 2 * (1 + len(CAPACITIES))
    return sum(choices ** cycles(s) for s in symmetries(nodes)) // math.factorial(nodes)


def instance_of(nodes, scheme, network):
    pairs = pairs_of(nodes)
    return Instance(
        [(u, v, size) for (u, v), size in zip(pairs, network, strict=True)],
        pairs=[pair for pair, allowed in zip(pairs, scheme, strict=True) if allowed],
    )


# ---- The families ----


def families(nodes):
    """Right or wrong: all of disjoint sets, and all of a few sets with cover 1 and with cover 2."""
    for place in product(range(nodes + 1), repeat=nodes):
        sets = [[node for node in range(nodes) if place[node] == i] for i in range(max(place) + 1)]
        if all(sets[1:]) and sets[1:] == sorted(sets[1:]):
            yield Family(sets[1:])
    subsets = [x for size in range(nodes + 1) for x in combinations(range(nodes), size)]
    for sets in combinations_with_replacement(subsets, 4 if nodes < 5 else 3):
        yield from (Family(sets, cover) for cover in (1, 2))


@cache
def cheapest_families(nodes, scheme):
    """The accepted families that no other undercuts, by four times their cost on each edge.

    A bound is linear in the capacities. So with powers of BASE for capacities, one verdict gives
    a family's bound on every network, as its digits.
    """
    powers = [BASE**place for place in range(len(scheme))]
    instance, accepted = instance_of(nodes, scheme, powers), {}
    for family in families(nodes):
        bound = check(instance, Solution(paths=[], certificate=family)).bound
        if bound is not None:
            accepted[tuple(4 * bound // power % BASE for power in powers)] = family
    cheapest = {}
    for costs in sorted(accepted, key=sum):
        if not any(all(map(le, other, costs)) for other in cheapest):
            cheapest[costs] = accepted[costs]
    return cheapest


# ---- The trial ----


def disagreement(nodes, scheme, network):
    instance = instance_of(nodes, scheme, network)
    verdict = check(instance, solve(instance))
    if verdict.status != "optimal":
        return f"the solver's answer is {verdict.status}"
    answer = confirm(instance, verdict.value, seconds=60)
    if answer.status != "confirmed":
        return answer.message
    candidates = cheapest_families(nodes, scheme)
    family = candidates[min(candidates, key=lambda costs: sum(map(mul, costs, network)))]
    bound = check(instance, Solution(paths=[], certificate=family)).bound
    if bound is None or bound < verdict.value:
        return f"{family} gives the bound {bound}, and the optimum is {verdict.value}"
    return None


def try_scheme(nodes, edges, deadline, scheme):
    """How many cases there are, how many were tried in time, and what went wrong."""
    cases, tried, faults = networks(nodes, scheme, edges), 0, []
    while tried < len(cases) and time.time() < deadline:
        try:
            fault = disagreement(nodes, scheme, cases[tried])
        except Exception as error:
            fault = repr(error)
        if fault:
            faults.append(f"{fault}\n{instance_of(nodes, scheme, cases[tried]).to_json()}")
        tried += 1
    return len(cases), tried, faults


def explore(nodes, deadline, each):
    """Print how far the world of that many nodes was covered. Returns (complete, faults)."""
    every_scheme, whole, done, wrong = schemes(nodes), size_of_world(nodes), 0, 0
    for edges in range(len(pairs_of(nodes)) + 1):
        results = each(partial(try_scheme, nodes, edges, deadline), every_scheme)
        cases, tried, faults = zip(*results, strict=True)
        for fault in (fault for some in faults for fault in some):
            wrong += 1
            print(f"DISAGREEMENT {fault}", flush=True)
        done += sum(tried)
        if tried != cases:
            print(
                f"{nodes} nodes: {done:,} of {whole:,} cases; all with fewer than {edges} edges "
                f"that have capacity, and {sum(tried):,} of the {sum(cases):,} with {edges}"
            )
            return False, wrong
    if done != whole:
        raise AssertionError(f"{done} cases were listed, and there are {whole}")
    print(f"{nodes} nodes: all {whole:,} cases, under {len(every_scheme)} schemes", flush=True)
    return True, wrong


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, choices=range(2, 6), default=5, help="at most")
    parser.add_argument("--seconds", type=float, default=600, help="start no case after this")
    parser.add_argument("--jobs", type=int, default=1, help="processes")
    given = parser.parse_args(arguments)
    deadline, disagreements = time.time() + given.seconds, 0
    with ProcessPoolExecutor(given.jobs) as pool:
        for nodes in range(2, given.nodes + 1):
            complete, wrong = explore(nodes, deadline, pool.map if given.jobs > 1 else map)
            disagreements += wrong
            if not complete:
                break
    print(f"{disagreements} disagreements")
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
