"""Small instances, each aimed at one kind of fault, with optima that z3 confirms."""

from fractions import Fraction
from typing import NamedTuple

from karzanov.verifier import Instance


class Case(NamedTuple):
    instance: Instance
    optimum: Fraction | int
    integer_optimum: int


def star(a, b, c, *more_edges):
    return Instance([("a", "x", a), ("b", "x", b), ("c", "x", c), *more_edges], terminals=[*"abc"])


def unit_edges(text):
    """Edges of capacity 1 between one-character nodes: "ab bc"."""
    return [(u, v, 1) for u, v in text.split()]


def pairs(text):
    return [tuple(pair) for pair in text.split()]


CASES = {
    "even-star": Case(star(2, 2, 2), 3, 3),
    "odd-star": Case(star(1, 1, 1), Fraction(3, 2), 1),
    "decimal-capacities": Case(star(0.1, 0.2, 0.3), Fraction(3, 10), 0),
    "past-32-bits": Case(star(*[2**31 - 1] * 3), Fraction(6442450941, 2), 3221225470),
    "past-64-bits": Case(
        star(*[2**63 + 1] * 3), Fraction(27670116110564327427, 2), 13835058055282163713
    ),
    "past-128-bits": Case(star(*[10**45] * 3), 15 * 10**44, 15 * 10**44),
    "huge-beside-small": Case(star(10**20, 1, 2, ("a", "b", 10**20)), 10**20 + 3, 10**20 + 3),
    "parallel-edges": Case(star(2, 4, 4, ("x", "a", 3), ("a", "x", 2)), Fraction(15, 2), 7),
    "loops": Case(star(1, 1, 1, ("a", "a", 5), ("x", "x", 7)), Fraction(3, 2), 1),
    "disconnected": Case(
        Instance(
            [("a", "b", 0), ("a", "x", 2), ("x", "b", 1), ("c", "y", 5)],
            nodes=["d"],
            terminals=[*"abcd"],
        ),
        1,
        1,
    ),
    "number-and-text-labels": Case(
        Instance([(end, "hub", 2) for end in (1, "1", "b")], terminals=[1, "1", "b"]), 3, 3
    ),
    "opposite-directions-share": Case(
        Instance(unit_edges("ax dx xy yb yc"), pairs=pairs("ab cd")), 1, 1
    ),
    "two-commodities-odd": Case(
        Instance(unit_edges("01 12 23 30 s0 p1 t2 q3"), pairs=pairs("st pq")), 2, 1
    ),
    "through-a-terminal": Case(
        Instance([("s", "p", 3), ("p", "t", 3), ("t", "q", 1)], pairs=pairs("st pq")), 3, 3
    ),
    "edge-between-non-partners": Case(
        Instance(unit_edges("sp"), nodes=[*"tq"], pairs=pairs("st pq")), 0, 0
    ),
    "degrees-need-extending": Case(
        Instance(
            [*unit_edges("01 03 05 12 13 25"), ("4", "5", 2)],
            nodes=[*"013524"],
            pairs=pairs("03 12"),
        ),
        3,
        3,
    ),
    "odd-cycle-scheme-quarter": Case(
        Instance(unit_edges("01 02 05 12 23 25 34 45"), pairs=pairs("02 13 24 30 41")),
        Fraction(17, 4),
        4,
    ),
    "general-scheme": Case(
        Instance(unit_edges("04 06 16 26 34 35 36 56"), pairs=pairs("05 24 13 01 25")),
        Fraction(10, 3),
        3,
    ),
}
