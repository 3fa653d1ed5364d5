"""What stands beside the network, in a form that both the SVG and the page can set."""

from collections.abc import Iterator, Sequence

import attrs

from karzanov.drawing import _marks as marks
from karzanov.drawing._geometry import Box
from karzanov.drawing._markup import Markup, join
from karzanov.drawing._network import Network
from karzanov.drawing._scene import Scene, State, between
from karzanov.drawing._text import counted, full_number, short_number
from karzanov.drawing._words import Words
from karzanov.verifier import Family, Lengths

SWATCH = Box(0, 0, 36, 20)
MOST_ENTRIES = 2000

_STROKE = "M0 10H36"
_PATCH = "M8 2H28A8 8 0 0 1 28 18H8A8 8 0 0 1 8 2Z"
_MOST_MEMBERS = 8
_MOST_STOPS = 12


@attrs.frozen
class Pick:
    """What lights up with an entry, by the numbers that the parts of the network carry."""

    nodes: Sequence[int] = ()
    edges: Sequence[int] = ()
    regions: Sequence[int] = ()
    faults: Sequence[int] = ()
    steps: Sequence[tuple[int, bool, str]] = ()
    """Edges to trace: each with whether it runs from its first end, and an amount to show."""


@attrs.frozen
class Entry:
    text: str
    aside: str = ""
    swatch: Markup | None = None
    """SVG that fits the box `SWATCH`."""
    pick: Pick | None = None


@attrs.frozen
class Section:
    heading: str
    caption: str = ""
    entries: Sequence[Entry] = ()
    table: Sequence[Sequence[str]] = ()
    """Its first column heads the rows. If its first cell is empty, its first row the columns."""
    omitted: int = 0


def key(scene: Scene, network: Network) -> Section:
    return Section("Key", entries=[Entry(text, swatch=mark) for mark, text in _key(scene, network)])


def _key(scene: Scene, network: Network) -> Iterator[tuple[Markup, str]]:
    """Only the marks that this picture uses."""
    edges = scene.edges.values()
    states = {edge.state for edge in edges}
    family = isinstance(scene.certificate, Family)
    counted_edge = "boundary edge" if family else "edge with a length"

    def marked(state: State, share: float) -> Markup:
        plate = marks.caption((), Box.around(SWATCH.centre, 20 + 14j), state)
        if network.has_cuts and state != "missing":
            plate = marks.caption((), Box.around(12 + 10j, 16 + 14j), state)
            plate = join([plate, marks.cut(28 + 10j, 1, 5, state)])
        return join([marks.pipe(_STROKE, 6, share, state), plate])

    yield marks.node(SWATCH.centre, terminal=True), "terminal"
    if scene.has_flow:
        yield marks.pipe(_STROKE, 10, 0.4, "plain"), "load, inside the capacity"
    else:
        yield marks.pipe(_STROKE, 10, 0, "plain"), "edge, with its capacity"
    if any(edge.copies and not edge.capacity for edge in edges):
        yield marks.pipe(_STROKE, 0, 0, "plain", closed=True), "edge with no capacity"
    if "saturated" in states:
        yield marked("saturated", 1), f"saturated {counted_edge}"
    if "spare" in states:
        yield marked("spare", 0.4), f"{counted_edge}, not saturated"
    if "over" in states:
        yield marked("over", 1), "edge over its capacity"
    if "missing" in states:
        yield marks.pipe(_STROKE, 0, 0, "missing"), "step along no edge"
    if any(fault.paths for fault in scene.faults):
        traced = [marks.route_at_fault(_STROKE, 5), marks.pipe(_STROKE, 5, 1, "plain")]
        yield join(traced), f"{_route_noun(scene)} at fault"


def certificate(scene: Scene, words: Words, network: Network) -> Section | None:
    verdict, shown = scene.verdict, scene.certificate
    if shown is None or verdict is None or scene.solution is None:
        return None
    bound = full_number(verdict.bound) if verdict.bound is not None else None
    origin = "" if scene.solution.certificate else "Found by karzanov. "
    if verdict.certificate != shown or bound is None:
        caption = "It is not valid, so it bounds nothing."
    elif isinstance(shown, Lengths):
        caption = f"Allowed pairs are at least 1 apart. Capacity × length adds up to {bound}."
    else:
        total = sum(region.boundary * len(region.indices) for region in scene.regions)
        caption = (
            f"Every path crosses {2 * shown.cover} boundaries or more, "
            f"so no flow exceeds {full_number(total)} ÷ {2 * shown.cover} = {bound}."
        )
    if isinstance(shown, Lengths):
        return Section("Certificate: lengths", origin + caption)
    heading = "Certificate: family" + (f" of cover {shown.cover}" if shown.cover != 1 else "")
    omitted = max(len(scene.regions) - MOST_ENTRIES, 0)
    return Section(heading, origin + caption, list(_sets(scene, words, network)), omitted=omitted)


def _sets(scene: Scene, words: Words, network: Network) -> Iterator[Entry]:
    levels = {shape.number: shape.level for shape in network.shapes}
    for number, region in enumerate(scene.regions[:MOST_ENTRIES]):
        members = set(region.members)
        crossing = (ends for ends in scene.edges if len(ends) == 2 and len(ends & members) == 1)
        pick = Pick(
            nodes=[network.node_numbers[n] for n in region.members if n in network.node_numbers],
            edges=[network.edge_numbers[ends] for ends in crossing],
            regions=[number],
        )
        yield Entry(
            f"{words.region_caption(region)}: {words.names(region.members, _MOST_MEMBERS)}",
            short_number(region.boundary),
            marks.region(_PATCH, number, levels.get(number, 0)),
            pick,
        )


def faults(scene: Scene, network: Network) -> Section | None:
    if scene.verdict is None or not scene.faults:
        return None
    entries = []
    for index, fault in enumerate(scene.faults):
        traced = [_route_pick(scene, network, route) for route in fault.paths]
        named = [*fault.nodes, *(end for ends in fault.edges for end in ends)]
        nodes = [network.node_numbers[node] for node in named if node in network.node_numbers]
        edges = (between(u, v) for u, v in fault.edges)
        pick = Pick(
            nodes=nodes + [node for route in traced for node in route.nodes],
            edges=[network.edge_numbers[ends] for ends in edges if ends in network.edge_numbers],
            faults=[index],
            steps=[step for route in traced for step in route.steps],
        )
        badge = marks.badge(index + 1, SWATCH.centre)
        entries.append(Entry(f"{fault.rule}: {fault.message}", swatch=badge, pick=pick))
    omitted = max(sum(scene.verdict.counts.values()) - len(entries), 0)
    return Section("What is wrong", entries=entries, omitted=omitted)


def routes(scene: Scene, words: Words, network: Network) -> Section | None:
    """The paths or commodities, under the names that the checker's messages use."""
    if not scene.routes or scene.solution is None:
        return None
    entries = []
    for index, route in enumerate(scene.routes[:MOST_ENTRIES]):
        if scene.solution.paths:
            way = words.names(scene.solution.paths[index].nodes, _MOST_STOPS, " → ") or "empty"
        else:
            way = words.names(route.ends, 2, " to ")
        number = marks.text(str(index), 30 + 10j, 12, marks.FAINT, anchor="end")
        pick = _route_pick(scene, network, index)
        entries.append(Entry(way, short_number(route.amount), number, pick))
    heading = "Paths" if scene.solution.paths else "Commodities"
    caption = f"{counted(len(scene.routes), _route_noun(scene))}. Pick one to light it up."
    return Section(heading, caption, entries, omitted=len(scene.routes) - len(entries))


def _route_noun(scene: Scene) -> str:
    return "edge flow" if scene.solution and scene.solution.flows else "path"


def _route_pick(scene: Scene, network: Network, index: int) -> Pick:
    route, is_path = scene.routes[index], _route_noun(scene) == "path"
    steps, nodes = [], dict.fromkeys(route.ends)
    for u, v, amount in route.steps:
        nodes.update({u: None, v: None})
        if edge := scene.edges.get(between(u, v)):
            shown = "" if is_path else short_number(amount)
            steps.append((network.edge_numbers[between(u, v)], edge.u == u, shown))
    numbers = network.node_numbers
    return Pick(nodes=[numbers[node] for node in nodes if node in numbers], steps=steps)


def edges(scene: Scene, words: Words, network: Network) -> Section:
    """Every edge that is drawn, with its exact numbers, for those who cannot point at it."""
    entries = [
        Entry(
            words.edge_description(edge),
            pick=Pick([network.node_numbers[edge.u], network.node_numbers[edge.v]], [number]),
        )
        for number, edge in enumerate(scene.edges.values())
    ]
    return Section("Edges", entries=entries)
