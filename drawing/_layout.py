"""Places for the nodes, in units of a typical edge. The same graph always gets the same places.

Without coordinates each component is laid out by stress majorisation, which makes distances on
the page follow distances in the graph. A small one is tried from several starts.
"""

import math
import random
from collections.abc import Iterator, Mapping

import numpy as np

from karzanov.drawing._geometry import (
    Box,
    Pairs,
    Points,
    Reals,
    directions,
    distance_to_segment,
    distances,
)

_ASPECT = 1.45
_LONGEST_STRIP = 9
_NEAREST = 0.55
"""No two nodes are left much nearer than this."""


def lay_out(count: int, edges: Pairs, given: Mapping[int, complex]) -> Points:
    """Keep the shape of the `given` places, if any, and find the others. `edges` has no loops."""
    if not given:
        return _spread(_packed(list(_components(count, edges))))
    points = np.full(count, np.nan, np.complex128)
    points[list(given)] = list(given.values())
    points /= _typical_length(points, edges)
    return _spread(fill_in(points, edges))


def _typical_length(points: Points, edges: Pairs) -> float:
    """The median edge, but not so short that one far node makes the picture vast."""
    lengths = np.abs(points[edges[:, 0]] - points[edges[:, 1]])
    lengths = lengths[lengths > 0]
    root = math.sqrt(len(points))
    return max(float(np.median(lengths)) if len(lengths) else 1 / root, 1 / (2.2 * root))


def fill_in(points: Points, edges: Pairs) -> Points:
    """Put each node that has no place (NaN) near its neighbours, and clear of all else."""
    points = points.copy()
    around = np.concatenate([radius * directions(16) for radius in (0.01, 0.4, 0.8, 1.2, 1.8)])
    both_ways = np.concatenate([edges, edges[:, ::-1]])
    while not (placed := ~np.isnan(points)).all():
        reaching = both_ways[~placed[both_ways[:, 0]] & placed[both_ways[:, 1]]]
        if len(reaching):
            node = int(np.bincount(reaching[:, 0]).argmax())
            anchors = points[reaching[reaching[:, 0] == node, 1]]
        else:
            node, box = int(placed.argmin()), Box.holding(np.append(points[placed], 0))
            anchors = np.array([complex(box.left, box.centre.imag)])
        spots = (anchors.mean() + around)[:, None]
        drawn = points[edges[placed[edges].all(axis=1)]]
        to_node = np.abs(spots - points[placed]).min(axis=1, initial=0.8)
        to_edge = distance_to_segment(spots, drawn[:, 0], drawn[:, 1]).min(axis=1, initial=0.4)
        cost = np.abs(spots - anchors).mean(axis=1) - 4 * to_node - 3 * to_edge
        points[node] = spots[cost.round(6).argmin(), 0]
    return points


def _components(count: int, edges: Pairs) -> Iterator[tuple[Pairs, Points]]:
    """The nodes of each component, and their places."""
    apart = _graph_distances(count, edges)
    first_reached = np.isfinite(apart).argmax(axis=1)
    for first in np.unique(first_reached):
        nodes = np.flatnonzero(first_reached == first)
        own = np.searchsorted(nodes, edges[first_reached[edges[:, 0]] == first])
        if len(nodes) == 1:
            yield nodes, np.zeros(1, np.complex128)
        else:
            yield nodes, _curled(_turned(_least_tangled(apart[np.ix_(nodes, nodes)], own), own))


def _graph_distances(count: int, edges: Pairs) -> Reals:
    """Shortest paths, where an edge between busy nodes is longer, to give them room."""
    degree = np.bincount(edges.ravel(), minlength=count)
    apart = np.full((count, count), np.inf)
    u, v = edges.T
    apart[u, v] = apart[v, u] = (degree[u] + degree[v]) ** 0.35
    np.fill_diagonal(apart, 0)
    for via in range(count):
        np.minimum(apart, apart[:, via, None] + apart[via], out=apart)
    return apart


def _least_tangled(apart: Reals, edges: Pairs) -> Points:
    count = len(apart)
    weight = 1 / (apart + np.eye(count)) ** 2 - np.eye(count)
    # The constant makes the Laplacian invertible, and keeps the centre at the origin.
    inverse = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1 / count)
    wanted = weight * apart

    def relaxed(points: Points) -> Points:
        for _ in range(300 if count < 200 else 100):
            pull = wanted / np.maximum(distances(points), 1e-9)
            forces = (pull * (points[:, None] - points)).sum(axis=1)
            before, points = points, inverse @ forces.real + 1j * (inverse @ forces.imag)
            if np.abs(points - before).max() < 1e-3:
                break
        return points

    def untidiness(points: Points) -> float:
        stress = (weight * (distances(points) - apart) ** 2).sum() / count
        return round(float(_tangles(points, edges) + 3 * stress), 2)

    best = min(map(relaxed, _starts(apart)), key=untidiness)
    return best / float(np.median(np.abs(best[edges[:, 0]] - best[edges[:, 1]])))


def _starts(apart: Reals) -> Iterator[Points]:
    """First the graph as seen from four far corners, then seeded random places."""
    count, chance = len(apart), random.Random(0)

    def scattered() -> Points:
        return np.array([complex(chance.random(), chance.random()) for _ in range(count)])

    corners = [int(apart[0].argmax())]
    for _ in range(3):
        corners.append(int(apart[corners].min(axis=0).argmax()))
    west, east, north, south = apart[corners]
    yield west - east + 1j * (north - south) + scattered()
    for _ in range(min(count - 2, 600 // count, 15) if count < 200 else 0):
        yield scattered()


def _tangles(points: Points, edges: Pairs) -> int:
    """Crossings, and nodes that lie on an edge of others."""
    start, end = points[edges[:, 0], None], points[edges[:, 1], None]
    side = ((points - start) * (end - start).conj()).imag.round(6)
    straddles = side[:, edges[:, 0]] * side[:, edges[:, 1]] < 0
    touching = int((distance_to_segment(points, start, end) < 0.25).sum()) - 2 * len(edges)
    return int((straddles & straddles.T).sum()) // 2 + touching


def _turned(points: Points, edges: Pairs) -> Points:
    """Turned to fit a landscape page, with level edges if it can, and the first node leftward."""
    along = points[edges[:, 0]] - points[edges[:, 1]]
    along /= np.maximum(np.abs(along), 1e-9)

    def cost(turn: complex) -> float:
        size = Box.holding(points * turn).size
        level = ((along * turn) ** 4).real.mean()
        return round(float(max(size.real / _ASPECT**2, size.imag) * (1 - 0.15 * level)), 4)

    points = points * min(directions(360)[:180], key=cost)
    first = points[0] - points.mean()
    points = -points if first.real > 0 else points
    return points.conj() if (points[0] - points.mean()).imag > 0 else points


def _curled(points: Points) -> Points:
    """A long thin strip, such as a path, is bent into an arch."""
    box = Box.holding(points)
    length = box.size.real
    if length < max(_LONGEST_STRIP, 6 * box.size.imag):
        return points
    radius = length / min(length / 4, 5.5)
    flat = points - complex(box.centre.real, box.bottom)
    return np.asarray(-1j * (radius - flat.imag) * np.exp(1j * flat.real / radius), np.complex128)


def _packed(components: list[tuple[Pairs, Points]]) -> Points:
    """The components on shelves, the largest first."""
    points = np.zeros(sum(len(nodes) for nodes, _ in components), np.complex128)
    components.sort(key=lambda component: -len(component[0]))
    boxes = [Box.holding(places, margin=0.4) for _, places in components]
    area = sum(box.size.real * box.size.imag for box in boxes)
    width = max([1.2 * math.sqrt(area * _ASPECT), *(box.size.real for box in boxes)])
    x = y = shelf = 0.0
    for (nodes, places), box in zip(components, boxes, strict=True):
        if x + box.size.real > width:
            x, y, shelf = 0, y + shelf, 0
        points[nodes] = places - box.corner + complex(x, y)
        x, shelf = x + box.size.real, max(shelf, box.size.imag)
    return points


def _spread(points: Points) -> Points:
    """Push apart the nodes that would hide one another."""
    spiral = 1e-3 * np.exp(2.4j * np.arange(len(points))) * np.sqrt(np.arange(len(points)))
    for _ in range(200):
        apart = distances(points) + np.eye(len(points))
        if apart.min(initial=1) > 0.95 * _NEAREST:
            break
        if apart.min() < 1e-6:  # Nodes in one place have no direction to part in.
            points = points + spiral
            continue
        push = np.maximum(_NEAREST - apart, 0) / apart
        crowd = np.sqrt(np.maximum((push > 0).sum(axis=1), 1))
        points = points + (push * (points[:, None] - points)).sum(axis=1) / (2 * crowd)
    return points
