"""Where everything goes, in pixels: nodes, edges and regions."""

import math
from collections.abc import Collection, Mapping
from fractions import Fraction

import attrs
import numpy as np

from karzanov.drawing._geometry import Curve, Points, directions, distance_to_segment
from karzanov.drawing._layout import fill_in, lay_out
from karzanov.drawing._meta import given_positions
from karzanov.drawing._regions import outline
from karzanov.drawing._scene import Edge, Ends, Region, Scene
from karzanov.drawing._text import counted
from karzanov.verifier._labels import Label

_CLEARANCE = 20
"""An edge bends rather than pass a node nearer than this."""
_LOOP = 75
_THINNEST, _THICKEST = 3.0, 12.0
_MOST_REGIONS = 300
_DEEPEST_NESTING = 4


@attrs.frozen
class Plan:
    points: Mapping[Label, complex]
    curves: Mapping[Ends, Curve]
    widths: Mapping[Ends, float]


@attrs.frozen
class Shape:
    """A region as it is drawn."""

    number: int
    """Its place in the scene's `regions`."""
    region: Region
    loops: list[Points]
    level: int
    """Regions that share a node have different levels, and so different widths and dashes."""


def node_places(scene: Scene) -> tuple[Points, list[str]]:
    """The places in units of a typical edge, and notes on how they were found.

    Nodes that the solution made up are added last, so that they do not move the others.
    """
    known = set(scene.instance.nodes)
    number = {label: index for index, label in enumerate(scene.nodes)}
    real = sum(label in known for label in number)

    def numbered(edges: Collection[Edge]) -> np.typing.NDArray[np.intp]:
        ends = [(number[edge.u], number[edge.v]) for edge in edges if edge.u != edge.v]
        return np.array(ends, np.intp).reshape(-1, 2)

    given, notes = given_positions(scene.instance, known.intersection(number)), []
    if 2 * len(given) < real:
        if given:
            notes.append("Most nodes have no coordinates, so those of the others are not used.")
        given = {}
    elif len(given) < real:
        notes.append(
            f"No coordinates for {counted(real - len(given), 'node')}: placed by the edges."
        )
    existing = numbered([edge for edge in scene.edges.values() if edge.copies])
    points = np.full(len(number), np.nan, np.complex128)
    if real:
        points[:real] = lay_out(real, existing, {number[n]: at for n, at in given.items()})
    return fill_in(points, numbered(scene.edges.values())), notes


def plan_of(scene: Scene, places: Points, unit: float) -> Plan:
    everyone = (places * unit).round(1)
    points = dict(zip(scene.nodes, everyone.tolist(), strict=True))
    curves = {
        ends: _clear_curve(points[edge.u], points[edge.v], everyone)
        for ends, edge in scene.edges.items()
        if edge.u != edge.v
    }
    lines = list(curves.values())
    for ends, edge in scene.edges.items():
        if edge.u == edge.v:
            curves[ends] = _loop(points[edge.u], lines)
    largest = max((edge.capacity for edge in scene.edges.values()), default=0) or 1
    thickest = min(_THICKEST, unit / 9)
    widths = {
        ends: _THINNEST + (thickest - _THINNEST) * math.pow(Fraction(edge.capacity, largest), 0.7)
        for ends, edge in scene.edges.items()
    }
    return Plan(points, curves, widths)


def _clear_curve(start: complex, end: complex, nodes: Points) -> Curve:
    """Straight, unless the edge would then seem to end at a node that it only passes."""
    others = nodes[(nodes != start) & (nodes != end)]
    off_line = distance_to_segment(others, start, end)
    if off_line.min(initial=_CLEARANCE) >= _CLEARANCE:
        return Curve.bowed(start, end)
    near = others[off_line < 6 * _CLEARANCE]

    def clearance(curve: Curve) -> float:
        return round(min(float(np.abs(curve.sampled(6)[:, None] - near).min()), _CLEARANCE), 3)

    # A longer edge bows further, so that edges along one line of nodes stay apart.
    step = min(max(abs(end - start) / 14, 10), 30)
    bows = (0, 1, -1, 2, -2, 3, -3)
    return max((Curve.bowed(start, end, bow * step) for bow in bows), key=clearance)


def _loop(node: complex, curves: Collection[Curve]) -> Curve:
    """A loop on the side where the node has most room."""
    taken = [curve.leaving - node for curve in curves if curve.start == node]
    taken += [curve.arriving - node for curve in curves if curve.end == node]
    way = max(
        (-1j * directions(16)).tolist(),
        key=lambda way: round(min((abs(way - t / abs(t)) for t in taken), default=0), 3),
    )
    return Curve(node, node + _LOOP * way * (1 - 0.7j), node + _LOOP * way * (1 + 0.7j), node)


def shapes_of(scene: Scene, plan: Plan, unit: float) -> list[Shape]:
    """The regions that have a node in the picture, the widest first."""
    drawn = [
        (number, members)
        for number, region in enumerate(scene.regions)
        if (members := plan.points.keys() & region.members)
    ][:_MOST_REGIONS]
    inner = {number: [ends for ends in plan.curves if ends <= own] for number, own in drawn}
    done: list[tuple[set[Label], Shape]] = []
    for number, members in sorted(drawn, key=lambda entry: len(entry[1])):
        below = [shape.level for own, shape in done if not own.isdisjoint(members)]
        level = min(set(range(len(below) + 1)).difference(below))
        foreign = [ends for other, own in drawn if own.isdisjoint(members) for ends in inner[other]]
        loops = outline(
            np.array([at for node, at in plan.points.items() if node in members]),
            [plan.curves[ends] for ends in inner[number]],
            np.array([at for node, at in plan.points.items() if node not in members], complex),
            [plan.curves[ends] for ends in foreign],
            radius=min(max(unit * 0.27, 22), 34) + 8 * min(level, _DEEPEST_NESTING),
        )
        done.append((members, Shape(number, scene.regions[number], loops, level)))
    return sorted((shape for _, shape in done), key=lambda shape: (-shape.level, shape.number))
