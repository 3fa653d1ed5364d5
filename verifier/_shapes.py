"""The pieces that instances and solutions are made of, each checked as it is read."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

from karzanov.verifier._errors import InputError, at, located
from karzanov.verifier._labels import Label, show_edge, show_found, show_label, suggestion
from karzanov.verifier._limits import DEFAULT_LIMITS, Limits
from karzanov.verifier._numbers import Number, read_number

Triple: TypeAlias = tuple[Label, Label, Number]
"""An edge with its capacity, amount or length."""

T = TypeVar("T")

NOTE_KEYS = ("meta", "name", "comment")
"""Keys for the user's own data. They play no part in a problem or a verdict."""

_JSON_LABEL_TYPES = frozenset({str, int})
# true and 1.0 equal 1 in Python, so they would pass for a node that the file never named.
_NOT_LABELS = (bool, float, Decimal, type(None))


def read_object(
    data: object, *, required: Sequence[str] = (), optional: Sequence[str] = ()
) -> Mapping[str, Any]:
    """An object with just these keys: ignoring a misspelt one could change the verdict."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected an object, found {show_found(data)}")
    for key in data:
        if key not in required and key not in optional:
            known = [*required, *optional]
            hint = suggestion(key, known) or f"; the keys here are {', '.join(known)}"
            raise InputError(f"unknown key {show_found(key)}{hint}")
    for key in required:
        if key not in data:
            raise InputError(f'the key "{key}" is missing')
    return data


def require_format(data: object, expected: str) -> None:
    """Refuse another kind of document, or another version, before looking at its other keys."""
    found = data.get("format", expected) if isinstance(data, Mapping) else expected
    if found == expected:
        return
    kind = expected.partition("/")[0]
    if isinstance(found, str) and found.startswith(f"{kind}/"):
        raise InputError(
            f"format: {show_found(found)} is not a version that this release reads; "
            f'it reads "{expected}", and a newer file needs a newer karzanov'
        )
    raise InputError(f'format: expected "{expected}", found {show_found(found)}')


def read_meta(data: Mapping[str, Any]) -> dict[str, Any]:
    """The user's own data: `meta`, with `name` and `comment` folded into it."""
    meta = data.get("meta", {})
    if not isinstance(meta, Mapping):
        raise InputError(f"meta: expected an object, found {show_found(meta)}")
    return {key: data[key] for key in NOTE_KEYS if key != "meta" and key in data} | dict(meta)


def read_sequence(data: object) -> Sequence[Any]:
    if isinstance(data, list | tuple):
        return data
    if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
        raise InputError(f"expected a list, found {show_found(data)}")
    return tuple(data)


def read_each(data: object, place: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    """Read every item of a list, naming the item at fault as `place[index]`."""
    with at(place):
        items = read_sequence(data)
    done: list[T] = []
    try:
        for item in items:
            done.append(read(item))
    except InputError as error:
        raise located(error, f"{place}[{len(done)}]") from None
    return tuple(done)


def read_label(label: object) -> Label:
    if type(label) in _JSON_LABEL_TYPES:
        return label
    if isinstance(label, _NOT_LABELS) or not is_hashable(label):
        raise InputError(f"a label is a string or an integer, found {show_found(label)}")
    return label


def read_labels(data: object) -> tuple[Label, ...]:
    labels = tuple(read_sequence(data))
    if not _JSON_LABEL_TYPES.issuperset(map(type, labels)):
        for label in labels:
            read_label(label)
    return labels


def is_hashable(value: object) -> bool:
    try:
        return isinstance(value, Hashable) and isinstance(hash(value), int)
    except TypeError:  # A tuple that holds a list.
        return False


def read_triples(
    data: object,
    place: str,
    *,
    limits: Limits = DEFAULT_LIMITS,
    label: Callable[[Any], Label] = read_label,
) -> tuple[Triple, ...]:
    """A list of [node, node, number]."""

    def read_triple(item: object) -> Triple:
        parts = item if type(item) is list or type(item) is tuple else read_sequence(item)
        if len(parts) != 3:
            raise InputError(f"expected [node, node, number], found {show_found(list(parts))}")
        u, v, number = parts
        if type(u) not in _JSON_LABEL_TYPES or type(v) not in _JSON_LABEL_TYPES:
            u, v = label(u), label(v)
        if type(number) is not int:
            try:
                number = read_number(number, limits)
            except InputError as error:
                raise located(error, f"edge {show_edge(u, v)}") from None
        return u, v, number

    return read_each(data, place, read_triple)


def any_label(label: object) -> Label:
    """In Python a label is any hashable."""
    if not is_hashable(label):
        raise InputError(f"a label must be hashable, found {show_found(label)}")
    return label


def require_json_labels(labels: Iterable[Label]) -> None:
    """Refuse to write a label that would come back as another, or not at all."""
    for label in labels:
        whole = hasattr(label, "__index__") and not isinstance(label, bool)
        if not whole and not isinstance(label, str):
            raise InputError(
                f"the label {show_label(label)} cannot be written as JSON, "
                "where labels are strings or integers; relabel the nodes first"
            )
