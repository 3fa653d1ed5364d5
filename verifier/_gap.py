"""Where the gap between a value and a bound lies. This explains a verdict; it decides nothing.

    bound - value  =  sum of (c(e) - load(e)) * l(e)  +  sum of f(P) * (l(P) - 1)

The first part is capacity left unused where the certificate counts it, and the second is flow
that takes a longer way than it must.
"""

from heapq import nlargest

from karzanov.verifier._findings import SHOWN_PER_RULE, Findings, and_more, show_amount
from karzanov.verifier._labels import show_edge
from karzanov.verifier._network import scaled
from karzanov.verifier._numbers import ratio
from karzanov.verifier._rules import Flow, Metric
from karzanov.verifier._solution import Family


def report_gap(found: Findings, flow: Flow, metric: Metric, bound: int, gap: int) -> None:
    """Record that the value misses the bound. `bound` and `gap` are times `metric.unit`."""
    network = found.network

    def number(units: int) -> str:
        return show_amount(ratio(units, metric.unit * network.denominator))

    opening = f"the value {found.number(flow.value)} is {number(abs(gap))}"
    if gap < 0:
        message = (
            f"{opening} above the most that the bound {number(bound)} allows: "
            "errors that are each within the tolerance add up to more"
        )
        found.report("gap", lambda: message)
        return

    family = isinstance(found.solution.certificate, Family)
    spare = {
        edge: (capacity - flow.load[edge]) * metric.length[edge]
        for edge, capacity in enumerate(network.capacity)
        if metric.length[edge] and capacity > flow.load[edge]
    }
    detours = _detours(found, metric)
    edges = nlargest(SHOWN_PER_RULE, spare, key=spare.__getitem__)
    paths = nlargest(SHOWN_PER_RULE, detours, key=detours.__getitem__)
    parts = [f"{opening} below the bound {number(bound)}, so the certificate does not prove it"]
    if spare:
        named = [
            f"{show_edge(*network.ends[edge])} has "
            f"{found.number(network.capacity[edge] - flow.load[edge])} to spare"
            for edge in edges
        ]
        where = "on the sets' boundaries" if family else "on edges that have a length"
        parts.append(
            f"{number(sum(spare.values()))} of the gap is unused capacity {where}: "
            f"{and_more(named, len(spare))}"
        )
    if detours:
        named = [f"{found.name(index)} loses {number(detours[index])}" for index in paths]
        how = "crosses boundaries more often than it must" if family else "is longer than 1"
        parts.append(
            f"{number(sum(detours.values()))} of the gap is flow that {how}: "
            f"{and_more(named, len(detours))}"
        )
    found.report(
        "gap",
        lambda: "; ".join(parts),
        edges=tuple(network.ends[edge] for edge in edges),
        paths=tuple(paths),
    )


def _detours(found: Findings, metric: Metric) -> dict[int, int]:
    """Amount times needless length, for each path or commodity that has any."""
    network, length = found.network, metric.length
    lost: dict[int, int] = {}
    for index, path in enumerate(found.solution.paths or ()):
        excess = sum(length[edge] for edge in network.edges_along(path.nodes)) - metric.unit
        lost[index] = scaled(path.amount, network.denominator) * excess
    for index, flow in enumerate(found.solution.flows or ()):
        lost[index] = 0
        for u, v, amount in flow.edges:
            sent = (u == flow.source) - (v == flow.source)
            excess = length[network.neighbours[u][v]] - sent * metric.unit
            lost[index] += scaled(amount, network.denominator) * excess
    return {index: amount for index, amount in lost.items() if amount > 0}
