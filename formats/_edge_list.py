"""A network as a table with one edge a row."""

from itertools import chain

import attrs

from karzanov.formats._capacities import lack
from karzanov.formats._draft import Draft
from karzanov.formats._options import Options
from karzanov.formats._table import Table, heading, looks_like_number, read_table
from karzanov.verifier._errors import InputError
from karzanov.verifier._labels import Label, show_found, show_labels

_END_NAMES = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("tail", "head")],
    *[("source", "destination"), ("source", "dest"), ("source", "sink"), ("start", "end")],
    *[("origin", "destination"), ("node1", "node2"), ("nodea", "nodeb"), ("u", "v"), ("i", "j")],
    *[("fromnode", "tonode"), ("sourcenode", "targetnode"), ("fromnodeid", "tonodeid")],
    *[("sourceid", "targetid"), ("fromid", "toid"), ("initnode", "termnode")],
]
_CAPACITY_NAMES = ("capacity", "cap", "capacities", "bandwidth", "weight")


def read_edge_list(text: str, options: Options) -> Draft:
    table = _with_true_header(read_table(text, _names_columns, width=3))
    width = len(table.header or table.rows[0]) if table.header or table.rows else 0
    if width < 2:
        raise InputError(
            "this is no format that karzanov knows; as a table, it would need the columns "
            f"source, target and capacity; {options.spell('format', 'NAME')} names a format"
        )
    capacity = _capacity_column(table, width, options)
    ends = _end_columns(table, width, capacity)
    names = table.header or [str(number) for number in range(1, width + 1)]
    return Draft(
        options,
        tails=_labels(table, ends[0]),
        heads=_labels(table, ends[1]),
        capacities=[None] * len(table.rows) if capacity is None else list(table.column(capacity)),
        lines=table.lines,
        arcs=_arcs(table, options),
        attributes={name.strip(): None for i, name in enumerate(names) if i not in ends},
        semicolons=table.delimiter == ";",
    )


def _names_columns(headings: list[str]) -> bool:
    named = set(headings)
    if len(headings) >= 3 and not named.isdisjoint(_CAPACITY_NAMES):
        return True
    return any(tail in named and head in named for tail, head in _END_NAMES)


def _with_true_header(table: Table) -> Table:
    """Settle a doubtful first row: it is an edge if it names a node that the other rows name."""
    if table.header is not None or len(table.rows) < 2 or len(table.rows[0]) < 3:
        return table
    first, *others = table.rows
    if any(map(looks_like_number, first)) or lack(first[2]):
        return table
    nodes = {cell.strip() for cell in chain.from_iterable(row[:2] for row in others)}
    if nodes.isdisjoint(map(str.strip, first[:2])):
        return attrs.evolve(table, header=first, rows=others, lines=table.lines[1:])
    return table


def _capacity_column(table: Table, width: int, options: Options) -> int | None:
    wanted = options.capacity
    if table.header is not None:
        if wanted is None:
            return table.find(_CAPACITY_NAMES)
        exact = [index for index, cell in enumerate(table.header) if cell.strip() == wanted]
        return exact[0] if len(exact) == 1 else table.find((heading(wanted),))
    if wanted is not None:
        return {str(index + 1): index for index in range(2, width)}.get(wanted)
    if width > 3:
        index = next(i for i, row in enumerate(table.rows) if row[-1].strip())
        raise InputError(
            f"line {table.lines[index]}: {show_found(table.delimiter.join(table.rows[index]))} is "
            f"ambiguous: it has {width} cells, and no header says which is the capacity; add one, "
            f"or give the column's number with {options.spell('capacity', 'N')}. A number with a "
            "comma in it must be quoted"
        )
    return 2 if width == 3 else None


def _end_columns(table: Table, width: int, capacity: int | None) -> tuple[int, int]:
    if table.header is None:
        return 0, 1
    for tail_name, head_name in _END_NAMES:
        tail, head = table.find((tail_name,)), table.find((head_name,))
        if tail is not None and head is not None:
            return tail, head
    others = [index for index in range(width) if index != capacity and table.header[index].strip()]
    if len(others) == 2 or (capacity is None and len(others) == 3):
        return others[0], others[1]
    raise InputError(
        f"it is not clear which of the columns {show_labels(table.header)} hold an edge's ends; "
        "call them source and target"
    )


def _labels(table: Table, column: int) -> list[Label]:
    labels: list[Label] = list(map(str.strip, table.column(column)))
    if not all(labels):
        index = labels.index("")
        row = show_found(table.delimiter.join(table.rows[index]))
        raise InputError(f"line {table.lines[index]}: an edge needs two nodes, found {row}")
    return labels


def _arcs(table: Table, options: Options) -> set[int]:
    """Rows are undirected, unless a column says otherwise, as Gephi's does, or the user does."""
    column = table.find(("directed", "type"))
    if column is not None and table.header is not None:
        cells = [cell.strip().casefold() for cell in table.column(column)]
        if heading(table.header[column]) == "directed":
            return {index for index, cell in enumerate(cells) if cell in ("1", "true", "yes")}
        if {"directed", "undirected"} & set(cells):
            return {index for index, cell in enumerate(cells) if cell == "directed"}
    return set() if options.merge_arcs is None else set(range(len(table.rows)))
