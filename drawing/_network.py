"""The network itself as SVG, in layers: regions, edges, nodes, words."""

import math
from collections.abc import Collection, Iterator
from fractions import Fraction

import numpy as np

from karzanov.drawing import _marks as marks
from karzanov.drawing._captions import NAME_SIZE, Captions
from karzanov.drawing._geometry import Box, Curve, Points
from karzanov.drawing._markup import Markup, lines, tag, xy
from karzanov.drawing._plan import Plan, node_places, plan_of, shapes_of
from karzanov.drawing._scene import Scene, between
from karzanov.drawing._text import counted
from karzanov.drawing._words import Words
from karzanov.verifier._labels import Label

_GROWTH = (1, 1.2, 1.45, 1.75, 2.1)
"""The picture grows by these factors until all its words have room."""
_WIDEST_GROWN = 1900


class Network:
    """Parts carry `data-node`, `data-edge` or `data-region`, by which the page finds them."""

    def __init__(self, scene: Scene, words: Words, terminals: Collection[Label]) -> None:
        self._scene, self._words, self._terminals = scene, words, terminals
        self.node_numbers = {node: number for number, node in enumerate(scene.nodes)}
        self.edge_numbers = {ends: number for number, ends in enumerate(scene.edges)}
        places, self.notes = node_places(scene)
        unit, self._plan, self._captions = self._roomy_plan(places)
        self.shapes = shapes_of(scene, self._plan, unit)
        self._captions.add_badges()
        self._captions.add_tags(self.shapes)
        if left_out := self._captions.left_out:
            self.notes.append(
                f"No room for {counted(left_out, 'label')}: point at a node or an edge to read it."
            )
        self.box = self._bounds()

    def _roomy_plan(self, places: Points) -> tuple[float, Plan, Captions]:
        size = Box.holding(places).size if len(places) else 0j
        span = max(size.real, 1.3 * size.imag, 1)
        least = min(max(560 / span, 64 + 260 / math.sqrt(len(places) + 8)), 170)
        for growth in _GROWTH:
            unit = round(least * growth)
            plan = plan_of(self._scene, places, unit)
            captions = Captions(self._scene, self._words, plan, self._terminals)
            if not captions.left_out or 1.2 * unit * span > _WIDEST_GROWN:
                break
        return unit, plan, captions

    def _bounds(self) -> Box:
        corners = [box.corner + side for box in self._captions.boxes() for side in (0, box.size)]
        parts = [np.array([*self._plan.points.values(), *corners] or [0j])]
        parts += [curve.sampled(20) for curve in self._plan.curves.values()]
        parts += [loop for shape in self.shapes for loop in shape.loops]
        return Box.holding(np.concatenate(parts), margin=18)

    @property
    def has_cuts(self) -> bool:
        """Whether a boundary edge is marked by a bar, for want of room for its numbers."""
        return any(
            edge.state != "plain" and ends not in self._captions.edges
            for ends, edge in self._scene.edges.items()
        )

    def markup(self) -> Markup:
        layers = {
            "regions": self._regions(),
            "edges": self._edges(),
            "lit": (),  # The page draws the picked route here.
            "nodes": self._nodes(),
            "words": self._numbers_and_tags(),
            "amounts": (),  # And here what a picked commodity sends along each edge.
        }
        return lines(tag("g", lines(parts), data_layer=name) for name, parts in layers.items())

    def _regions(self) -> Iterator[Markup]:
        for shape in self.shapes:
            title = tag("title", self._words.region_description(shape.region))
            area = marks.region("".join(map(_smooth, shape.loops)), shape.number, shape.level)
            yield tag("g", title, area, data_region=shape.number)

    def _edges(self) -> Iterator[Markup]:
        scene = self._scene
        at_fault = {between(u, v) for fault in scene.faults for u, v in fault.edges}
        at_fault = {ends for ends in at_fault if scene.edges[ends].state == "plain"}
        at_fault |= {between(u, v) for fault in scene.faults for u, v, _ in scene.steps_of(fault)}
        # What matters most is drawn last, and so on top.
        by_weight = sorted(
            scene.edges.items(), key=lambda e: (e[1].state != "plain", e[1].load > 0)
        )
        for ends, edge in by_weight:
            curve, width = self._plan.curves[ends], self._plan.widths[ends]
            share = min(Fraction(edge.load, edge.capacity or edge.load or 1), 1)
            seen = max(float(share), 1e-9) if share else 0  # However small, a load is shown.
            path, bar = _path(curve), None
            if edge.state != "plain" and ends not in self._captions.edges:
                before, middle, after = curve.at(np.array([0.49, 0.5, 0.51])).tolist()
                bar = marks.cut(middle, after - before, width, edge.state)
            yield tag(
                "g",
                tag("title", self._words.edge_description(edge)),
                marks.route_at_fault(path, width) if ends in at_fault else None,
                marks.pipe(path, width, seen, edge.state, closed=not edge.capacity),
                bar,
                data_edge=self.edge_numbers[ends],
                data_state=edge.state,
            )

    def _nodes(self) -> Iterator[Markup]:
        at_fault = {node for fault in self._scene.faults for node in fault.nodes}
        for node, at in self._plan.points.items():
            terminal, made_up = node in self._terminals, node not in self._words.known
            name, box = self._words.name(node), self._captions.nodes.get(node)
            yield tag(
                "g",
                tag("title", self._words.node_description(node, terminal=terminal)),
                marks.node_at_fault(at) if node in at_fault else None,
                marks.node(at, terminal=terminal, made_up=made_up),
                box and _name(name, box, marks.BAD if made_up else marks.INK, bold=terminal),
                data_node=self.node_numbers[node],
            )

    def _numbers_and_tags(self) -> Iterator[Markup]:
        for shape, box in self._captions.tags:
            words = self._words.region_caption(shape.region)
            yield tag("g", marks.region_tag(words, box, shape.number), data_region=shape.number)
        for ends, box in self._captions.edges.items():
            edge = self._scene.edges[ends]
            title = tag("title", self._words.edge_description(edge))
            plate = marks.caption(self._words.edge_caption(edge), box, edge.state)
            yield tag("g", title, plate, data_edge=self.edge_numbers[ends])
        for index, box in self._captions.badges.items():
            title = tag("title", self._scene.faults[index].message)
            yield tag("g", title, marks.badge(index + 1, box.centre), data_fault=index)


def _name(name: str, box: Box, colour: str, *, bold: bool) -> Markup:
    """A name with a rim of paper, so that it can be read where a line runs under it."""
    rim = {"stroke": marks.PAPER, "stroke_width": "3", "stroke_opacity": "0.7"}
    rim |= {"stroke_linejoin": "round", "paint_order": "stroke"}
    return marks.text(name, box.centre, NAME_SIZE, colour, bold=bold, anchor="middle", **rim)


def _path(curve: Curve) -> str:
    if abs(3 * curve.leaving - 2 * curve.start - curve.end) < 0.1:
        return f"M{xy(curve.start)}L{xy(curve.end)}"
    return f"M{xy(curve.start)}C{xy(curve.leaving)} {xy(curve.arriving)} {xy(curve.end)}"


def _smooth(loop: Points) -> str:
    """A closed curve through the middles of the loop's sides."""
    middles = ((loop + np.roll(loop, -1)) / 2).tolist()
    bends = (f"{xy(at)} {xy(middle)}" for at, middle in zip(loop.tolist(), middles, strict=True))
    return f"M{xy(middles[-1])}Q{' '.join(bends)}Z"
