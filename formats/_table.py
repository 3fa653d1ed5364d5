"""CSV and its kin as people save them: the delimiter, a title, the header, empty rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TypeAlias

import attrs

from karzanov.verifier._errors import InputError
from karzanov.verifier._labels import show_found

Row: TypeAlias = list[str]
IsHeader: TypeAlias = Callable[[list[str]], bool]
"""Says whether a row's cells, each passed through `heading`, name the columns of a table."""

# In order of trust: a comma may be a decimal mark, and a space part of a label.
_DELIMITERS = "\t;|, "
_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 2**18
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*")
_NUMBER = re.compile(r"\s*[+-]?[.,]?[0-9][0-9.,/eE+\-' \xa0\u202f]*")


@attrs.frozen
class Table:
    header: Row | None
    rows: list[Row]
    """All of one width, with their cells untrimmed."""
    lines: list[int]
    delimiter: str

    def column(self, index: int) -> list[str]:
        return [row[index] for row in self.rows]

    def find(self, names: tuple[str, ...]) -> int | None:
        """The column whose heading is the earliest of these names."""
        headings = list(map(heading, self.header or ()))
        for name in names:
            if headings.count(name) > 1:
                raise InputError(
                    f"the column {show_found(name)} is repeated, "
                    "so it is not clear which one is meant"
                )
            if name in headings:
                return headings.index(name)
        return None


def heading(cell: str) -> str:
    """A column's name without letter case, punctuation or a unit in brackets."""
    return "".join(filter(str.isalnum, _UNIT.sub("", cell))).casefold()


def looks_like_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def read_table(text: str, is_header: IsHeader, *, width: int) -> Table:
    """The rows below any title. `width` is that of a table with no header; its last is a number."""
    delimiter = _delimiter(text, is_header, width)
    rows, lines = [], []
    for row, line in _rows(text, delimiter):
        rows.append(row)
        lines.append(line)
    start = _find_header(rows, is_header, width)
    header = None if start is None else rows[start]
    first = _below_title(rows) if start is None else start + 1
    table = Table(header, rows[first:], lines[first:], delimiter)
    if "#" in text:
        table = _without_comments(table, width)
    _make_rectangular(table)
    return table


def _rows(text: str, delimiter: str) -> Iterator[tuple[Row, int]]:
    """Each row that has something in it, with the line on which it starts."""
    if delimiter == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _has_stray_quote(row, delimiter):
                raise csv.Error("a quote is opened, and not closed on this line")
            if row and (row[0].strip() or "".join(row).strip()):
                yield row, line
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: not a valid table: {error}") from None


def _has_stray_quote(row: Row, delimiter: str) -> bool:
    """Whether a cell of several lines has swallowed what look like further rows."""
    return delimiter != " " and any(
        cell.partition("\n")[2].count(delimiter) >= max(len(row) - 1, 1) for cell in row
    )


def _delimiter(text: str, is_header: IsHeader, width: int) -> str:
    if (hint := _EXCEL_HINT.match(text)) and hint[1] in _DELIMITERS:
        return hint[1]
    sample = text.lstrip()[:_SAMPLE_CHARACTERS]
    readings: dict[str, list[Row]] = {delimiter: [] for delimiter in _DELIMITERS}
    for delimiter, rows in readings.items():
        with suppress(InputError):
            for row, _ in islice(_rows(sample, delimiter), _SAMPLE_ROWS):
                rows.append(row)

    def evidence(delimiter: str) -> tuple[bool, bool, bool]:
        rows = readings[delimiter]
        body = [row for row in rows if not row[0].startswith("#")][-_SAMPLE_ROWS // 2 :]
        start = _find_header(rows, is_header, width)
        headed = start is not None and all(len(row) > 1 for row in rows[start + 1 : start + 2])
        numbered = 2 * sum(_is_data(row, width) for row in body) >= len(body) > 0
        return headed, numbered, 2 * sum(len(row) > 1 for row in body) >= len(body) > 0

    return max(_DELIMITERS, key=evidence)


def _is_data(row: Row, width: int) -> bool:
    return len(row) >= width and all(row[: width - 1]) and looks_like_number(row[width - 1])


def _find_header(rows: list[Row], is_header: IsHeader, width: int) -> int | None:
    """Whatever stands above the header is a title, so none is sought below a row of data."""
    for index, row in enumerate(rows[:_SAMPLE_ROWS]):
        if _is_data(row, width) and not row[0].startswith("#"):
            break
        if is_header(list(map(heading, row))):
            return index
    return None


def _below_title(rows: list[Row]) -> int:
    """With no header to go by, only a row with a single cell is surely a title."""
    several_cells = (i for i, row in enumerate(rows) if sum(map(bool, map(str.strip, row))) > 1)
    return next(several_cells, 0)


def _without_comments(table: Table, width: int) -> Table:
    """Drop rows that start with "#", unless that is the start of a label such as "#1"."""
    marked = [index for index, row in enumerate(table.rows) if row[0].startswith("#")]
    cells = {cell.strip() for row in table.rows for cell in row[: width - 1]} if marked else set()
    comments = set()
    for index in marked:
        first, *others = table.rows[index]
        if not any(others) or not first.lstrip("#")[:1].strip():
            comments.add(index)
        elif first[1:].strip() in cells:
            raise InputError(
                f"line {table.lines[index]}: {show_found(first)} is ambiguous: it may be a label "
                'or start a comment; a comment starts with "# "'
            )
    kept = [index for index in range(len(table.rows)) if index not in comments]
    rows, lines = [table.rows[i] for i in kept], [table.lines[i] for i in kept]
    return attrs.evolve(table, rows=rows, lines=lines)


def _make_rectangular(table: Table) -> None:
    """Empty cells at the end of a row mean nothing, but a cell with no column is an error."""
    if table.header is None:
        width = max(map(_filled_width, table.rows[:_SAMPLE_ROWS]), default=0)
    else:
        width = _filled_width(table.header)
        del table.header[width:]
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) < width:
            row.extend([""] * (width - len(row)))
        elif len(row) > width:
            if _filled_width(row) > width:
                cause = "; a comma within a number or label is ambiguous unless the cell is quoted"
                raise InputError(
                    f"line {line}: expected {width} cells, found {_filled_width(row)} in "
                    f"{show_found(table.delimiter.join(row))}{cause * (table.delimiter == ',')}"
                )
            del row[width:]


def _filled_width(row: Row) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell.strip()), default=0)
