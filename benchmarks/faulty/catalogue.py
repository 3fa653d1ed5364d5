"""Every planted fault: where it is, how it shows, and a small instance that shows it."""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from karzanov.verifier import Instance

TINY = 8


class Fault(NamedTuple):
    file: str
    name: str
    kinds: str
    """The kinds of failure that it can cause. Any other would be found by accident."""
    witness: Instance
    edges_allowed: int | None = TINY
    """How far a failure should shrink. None where no single instance shows the fault."""

    @property
    def target(self):
        """As `--solver` takes it."""
        return f"{Path(__file__).with_name(self.file)}.py:{self.name}"


def case(edges, pairs="ab", capacity=1):
    """Nodes are characters. "ax xb2" is an edge of the given capacity and one of capacity 2."""
    triples = [(word[0], word[1], int(word[2:] or capacity)) for word in edges.split()]
    return Instance(triples, nodes=[*pairs.replace(" ", "")], pairs=map(tuple, pairs.split()))


def line(*nodes):
    return Instance([(u, v, 1) for u, v in pairwise(nodes)], pairs=[(nodes[0], nodes[-1])])


TRIANGLE, TWO, PENTAGRAM = "ab ac bc", "ab cd", "ac bd ce da eb"
ODD_STAR = case("ax bx cx", TRIANGLE)
TWINS = Instance([("a", 1, 1), ("1", "b", 1)], pairs=[("a", "b")])
NAMESAKE = Instance([("a", "source", 1), ("source", "b", 2)], pairs=[("a", "b")])
FAR_NODE = Instance([(256, 1, 1)], nodes=range(257), pairs=[(0, 1)])
LATE_TERMINAL = Instance([(0, 32, 1)], nodes=range(33), terminals=range(33))
WRONG_VALUE = "suboptimal impossible-value"
WRONG_FLOW = "suboptimal invalid-flow"

FAULTS = [
    Fault("routing", "commodities_in_turn", "suboptimal", case("ax2 bx2 cx2", TRIANGLE)),
    Fault("routing", "capacity_per_direction", WRONG_FLOW, case("ax dx xy yb yc", TWO)),
    Fault("routing", "greedy_routing", "suboptimal", case("ax xy yb ap py xq qb")),
    Fault("routing", "infinity_is_a_billion", "suboptimal", case("ab", capacity=10**9 + 1)),
    Fault("routing", "source_is_a_name", WRONG_VALUE, NAMESAKE),
    Fault("routing", "unit_augmentation", "timeout", case("ab", capacity=10**15)),
    Fault("routing", "isolating_cuts_always", "impossible-value", case("ax cx xy yb yd", TWO)),
    Fault("routing", "search_depth_of_16", "suboptimal", line(*range(18)), edges_allowed=18),
    Fault("wrapped", "float_capacities", WRONG_FLOW, case("ab", capacity=2**53 + 1)),
    Fault("wrapped", "total_in_32_bits", "invalid-flow", case("ab ab", capacity=2**30)),
    Fault(
        "wrapped", "capacities_in_64_bits", "suboptimal bad-certificate", case("ab", capacity=2**63)
    ),
    Fault("wrapped", "relative_epsilon", "suboptimal", case("ab1 cd", TWO, capacity=10**9)),
    Fault("wrapped", "halves_rounded_down", "suboptimal", ODD_STAR),
    Fault("wrapped", "always_in_halves", "not-integral", case("ab")),
    Fault("wrapped", "no_quarters", "suboptimal", case("ab bc cd de ex ax cx", PENTAGRAM)),
    Fault(
        "wrapped",
        "no_thirds",
        "suboptimal",
        case("ab bc cd de ef fg ga", "ad be cf dg ea fb gc"),
    ),
    Fault("wrapped", "last_parallel_edge_wins", "suboptimal", case("ab ba")),
    Fault("wrapped", "zero_means_unlimited", "invalid-flow bad-certificate", case("ab0")),
    Fault("wrapped", "empty_edges_dropped", "bad-certificate", case("ab0", "ab cd ef")),
    Fault("wrapped", "nodes_from_edges", "crash", case("ax")),
    Fault("wrapped", "labels_as_text", WRONG_FLOW, TWINS),
    Fault("wrapped", "node_in_a_byte", WRONG_FLOW, FAR_NODE),
    Fault("wrapped", "terminals_in_32_bits", "suboptimal", LATE_TERMINAL),
    Fault("wrapped", "all_pairs_assumed", "invalid-flow", case("ac", TWO)),
    Fault("wrapped", "terminals_block_paths", "suboptimal", case("ac cb", TWO)),
    Fault("wrapped", "cover_left_out", "bad-certificate", case("", PENTAGRAM)),
    Fault("wrapped", "stale_cache", "flaky", case("ax4 xb4"), edges_allowed=None),
    Fault(
        "splitting",
        "alpha_rounded_up",
        WRONG_FLOW,
        case("ce ae bd2 ed ba", "ab ac bd cd ce de"),
    ),
    Fault("splitting", "one_probe", WRONG_FLOW, case("ax bx cx3", TRIANGLE)),
    Fault("splitting", "overlapping_family", "bad-certificate", case("xy2", TWO)),
    Fault("splitting", "walks_not_paths", "invalid-flow", case("ac cx2", "ac cb ab")),
    Fault("splitting", "forks_only_at_inner_nodes", "suboptimal", case("ac cb", TWO)),
    Fault("splitting", "parity_ignored", WRONG_FLOW, ODD_STAR),
]
