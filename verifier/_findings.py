"""The record of broken rules, and the words for each.

A fault is always counted. Only the first few of a rule are put into words, so a solution with a
million faults is judged as fast as a right one.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from decimal import Context
from fractions import Fraction
from typing import Any

from karzanov.verifier._labels import Label, show_edge, show_label, show_labels, suggestion
from karzanov.verifier._network import Network
from karzanov.verifier._numbers import Number, magnitude, ratio, show_number
from karzanov.verifier._solution import Solution
from karzanov.verifier._verdict import Violation

SHOWN_PER_RULE = 5
_LONGEST_PLAIN_FRACTION = 12

Step = tuple[Label, Label]


def show_amount(number: Number) -> str:
    """The exact number, and its rough size if it is a fraction too long to take in."""
    text = show_number(number)
    if number.denominator == 1 or len(text) <= _LONGEST_PLAIN_FRACTION:
        return text
    rough = Context(prec=6).divide(number.numerator, number.denominator).normalize()
    return f"{text} (about {rough:{'f' if -5 < rough.adjusted() < 15 else 'e'}})"


def and_more(shown: list[str], total: int) -> str:
    return ", ".join(shown) + (f" and {total - len(shown)} more" if total > len(shown) else "")


class Findings:
    def __init__(self, network: Network, solution: Solution, tolerance: Number | None) -> None:
        self.network = network
        self.solution = solution
        self.tolerance = tolerance
        self.violations: list[Violation] = []
        self.counts: Counter[str] = Counter()
        self.faults = 0
        """Every broken rule, those that the tolerance lets pass included."""
        self.all_measured = True
        """Whether each fault is a number that is off, which a tolerance could let pass."""
        self.worst_error = Fraction(0)
        self.total_error = Fraction(0)

    def tolerates(self, error: int, denominator: int) -> bool:
        tolerance = self.tolerance
        if tolerance is None:
            return False
        return abs(error) * tolerance.denominator <= tolerance.numerator * denominator

    def report(self, rule: str, message: Callable[[], str], **where: Any) -> None:
        """Record a violation. `message` is called only if it will be shown."""
        self.counts[rule] += 1
        if self.counts[rule] <= SHOWN_PER_RULE:
            self.violations.append(Violation(rule, message(), **where))

    def _broken(self, rule: str, message: Callable[[], str], **where: Any) -> None:
        self.faults += 1
        self.all_measured = False
        self.report(rule, message, **where)

    def _off_by(
        self, error: int, rule: str, message: Callable[[], str], *, over: int = 0, **where: Any
    ) -> None:
        """A number misses its rule by error/over, or by `error` units of capacity."""
        denominator = over or self.network.denominator
        self.faults += 1
        size = Fraction(abs(error), denominator)
        self.worst_error = max(self.worst_error, size)
        self.total_error += size
        if not self.tolerates(error, denominator):
            self.report(rule, message, **where)

    # ---- Naming things ----

    def number(self, units: int) -> str:
        return show_amount(ratio(units, self.network.denominator))

    def name(self, index: int) -> str:
        """A path or a commodity, by its place in the file and its nodes."""
        if self.solution.flows:
            flow = self.solution.flows[index]
            return f"flows[{index}] ({show_label(flow.source)} to {show_label(flow.target)})"
        return f"paths[{index}] ({show_labels(self._nodes(index), ' -> ')})"

    def _nodes(self, index: int) -> tuple[Label, ...]:
        if self.solution.flows:
            return self.solution.flows[index].source, self.solution.flows[index].target
        return (self.solution.paths or ())[index].nodes

    def _why_no_edge(self, u: Label, v: Label) -> str:
        for node in (u, v):
            if node not in self.network.neighbours:
                return self._not_a_node(node)
        return f"there is no edge {show_edge(u, v)}"

    def _not_a_node(self, node: Label) -> str:
        return f"{show_label(node)} is not a node{suggestion(node, self.network.neighbours)}"

    def _amount(self, index: int, amount: int, step: Step | None) -> str:
        where = f" on {show_labels(step, ' -> ')}" if step else ""
        return f"{self.name(index)} has the amount {self.number(amount)}{where}"

    # ---- The multiflow ----

    def no_flow(self) -> None:
        self._broken("no-flow", lambda: "the solution has neither paths nor flows to show for it")

    def not_simple(self, index: int) -> None:
        node, times = Counter(self._nodes(index)).most_common(1)[0]
        self._broken(
            "simple-path",
            lambda: f"{self.name(index)} visits {show_label(node)} {times} times",
            nodes=(node,),
            paths=(index,),
        )

    def missing_edge(self, index: int, u: Label, v: Label) -> None:
        known = u in self.network.neighbours and v in self.network.neighbours
        self._broken(
            "missing-edge" if known else "unknown-node",
            lambda: f"{self.name(index)}: {self._why_no_edge(u, v)}",
            edges=((u, v),),
            paths=(index,),
        )

    def not_allowed(self, index: int) -> None:
        nodes = self._nodes(index)
        ends = nodes[:1] + nodes[-1:]

        def message() -> str:
            if len(nodes) < 2:
                return f"{self.name(index)} needs two ends"
            s, t = map(show_label, ends)
            return f"{self.name(index)} joins {s} and {t}, which are not an allowed pair"

        self._broken("allowed-pair", message, nodes=ends, paths=(index,))

    def negative_amount(self, index: int, amount: int, step: Step | None) -> None:
        self._off_by(
            amount,
            "negative-amount",
            lambda: f"{self._amount(index, amount, step)}, which is negative",
            paths=(index,),
        )

    def fractional_amount(self, index: int, amount: int, step: Step | None) -> None:
        one = self.network.denominator
        self._off_by(
            min(amount % one, -amount % one),
            "integrality",
            lambda: f"{self._amount(index, amount, step)}, which is not whole",
            paths=(index,),
        )

    def not_conserved(self, index: int, node: Label, outflow: int) -> None:
        how = "leaves {} than enters" if outflow > 0 else "enters {} than leaves"
        self._off_by(
            outflow,
            "conservation",
            lambda: (
                f"{self.name(index)}: {self.number(abs(outflow))} more "
                f"{how.format(show_label(node))} it"
            ),
            nodes=(node,),
            paths=(index,),
        )

    def not_delivered(self, index: int, sent: int, received: int) -> None:
        self._off_by(
            sent - received,
            "conservation",
            lambda: (
                f"{self.name(index)} sends {self.number(sent)} and delivers {self.number(received)}"
            ),
            paths=(index,),
        )

    def runs_backwards(self, index: int, sent: int) -> None:
        self._off_by(
            sent,
            "negative-amount",
            lambda: f"{self.name(index)} runs backwards: its source sends {self.number(sent)}",
            paths=(index,),
        )

    def overloaded(self, edge: int, load: int) -> None:
        ends, capacity = self.network.ends[edge], self.network.capacity[edge]

        def message() -> str:
            shares = self._shares(edge)
            largest = shares.most_common(SHOWN_PER_RULE)
            named = [f"{show_amount(share)} from {self.name(index)}" for index, share in largest]
            return (
                f"edge {show_edge(*ends)} carries {self.number(load)} and has capacity "
                f"{self.number(capacity)}, so it is over by {self.number(load - capacity)}: "
                f"{and_more(named, len(shares))}"
            )

        self._off_by(load - capacity, "packing", message, edges=(ends,))

    def _shares(self, edge: int) -> Counter[int]:
        """How much each path or commodity puts on an edge."""
        shares: dict[int, Any] = Counter()
        end = self.network.ends[edge][0]
        for index, path in enumerate(self.solution.paths or ()):
            if end in path.nodes:
                shares[index] += magnitude(path.amount) * self.network.edges_along(
                    path.nodes
                ).count(edge)
        for index, flow in enumerate(self.solution.flows or ()):
            shares[index] += sum(
                magnitude(a) for u, v, a in flow.edges if self.network.edge(u, v) == edge
            )
        return +Counter(shares)

    def wrong_value(self, claimed: int, value: int) -> None:
        self._off_by(
            claimed - value,
            "claimed-value",
            lambda: (
                f"the solution claims the value {self.number(claimed)}, "
                f"but its flow adds up to {self.number(value)}"
            ),
        )

    # ---- The certificates ----

    def cover_not_positive(self, cover: int) -> None:
        self._broken(
            "family-cover", lambda: f"the cover is {show_number(cover)}, and must be 1 or more"
        )

    def unknown_member(self, index: int, node: Label) -> None:
        self._broken("family-node", lambda: f"sets[{index}]: {self._not_a_node(node)}")

    def pair_in_set(self, index: int, s: Label, t: Label) -> None:
        self._broken(
            "family-pair",
            lambda: f"sets[{index}] holds {show_label(s)} and {show_label(t)}, an allowed pair",
            nodes=(s, t),
        )

    def overlap(self, node: Label, sets: Collection[int]) -> None:
        def message() -> str:
            named = [f"sets[{index}]" for index in sorted(sets)[:SHOWN_PER_RULE]]
            return (
                f"{show_label(node)} is in {and_more(named, len(sets))}, but cover 1 claims a "
                "proper family, whose sets are disjoint; removing the shared nodes mends it "
                "(a terminal must stay in one set)"
            )

        self._broken("family-overlap", message, nodes=(node,))

    def uncovered(self, terminal: Label, times: int, cover: int) -> None:
        self._broken(
            "family-cover",
            lambda: (
                f"the terminal {show_label(terminal)} is in {times or 'none'} of the sets, "
                f"and the cover asks for {show_number(cover)}"
            ),
            nodes=(terminal,),
        )

    def negative_length(self, index: int, u: Label, v: Label, length: int, one: int) -> None:
        self._off_by(
            length,
            "length-negative",
            lambda: (
                f"lengths[{index}]: edge {show_edge(u, v)} has the negative length "
                f"{show_amount(ratio(length, one))}"
            ),
            over=one,
            edges=((u, v),),
        )

    def length_off_edge(self, index: int, u: Label, v: Label) -> None:
        self._broken("length-edge", lambda: f"lengths[{index}]: {self._why_no_edge(u, v)}")

    def two_lengths(self, index: int, u: Label, v: Label) -> None:
        self._broken(
            "length-edge",
            lambda: (
                f"lengths[{index}]: edge {show_edge(u, v)} already has another length; "
                "parallel edges share one"
            ),
            edges=((u, v),),
        )

    def too_close(self, t: Label, distance: int, one: int, previous: Mapping[Label, Label]) -> None:
        def message() -> str:
            way = [t]
            while way[-1] in previous:
                way.append(previous[way[-1]])
            return (
                f"the path {show_labels(way[::-1], ' -> ')} joins an allowed pair and has length "
                f"{show_amount(ratio(distance, one))}, less than 1"
            )

        if distance == 0:  # No scaling of the lengths can mend this, so no tolerance may.
            self._broken("length-distance", message, nodes=(t,))
        else:
            self._off_by(one - distance, "length-distance", message, over=one, nodes=(t,))
