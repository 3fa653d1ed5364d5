"""XML as a small tree that knows its lines. Entities are never expanded, nor anything fetched."""

from collections.abc import Iterator
from xml.parsers import expat

import attrs

from karzanov.verifier._errors import InputError, located
from karzanov.verifier._labels import show_found
from karzanov.verifier._limits import Limits


@attrs.define
class Element:
    tag: str
    """Without its namespace prefix."""
    attributes: dict[str, str]
    line: int
    children: list["Element"] = attrs.Factory(list)
    text: str = ""

    def all(self, *tags: str) -> Iterator["Element"]:
        """The elements at the end of this path of tags."""
        for child in self.children:
            if child.tag == tags[0]:
                yield from child.all(*tags[1:]) if tags[1:] else (child,)

    def text_of(self, *tags: str) -> str | None:
        """The text of the one element at the end of this path of tags, if there is one."""
        found = list(self.all(*tags))
        if len(found) > 1:
            raise InputError(f"<{tags[-1]}> is repeated, so it is not clear which one is meant")
        return found[0].text if found else None

    def require(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f'<{self.tag}> has no attribute "{name}"')
        return self.attributes[name]


def parse_xml(text: str, limits: Limits) -> Element:
    """The root element."""
    body = text.lstrip()  # expat allows nothing in front of the declaration.
    lines_above = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    document = Element("", {}, 0)
    open_elements: list[tuple[Element, list[str]]] = [(document, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > limits.nesting:
            raise limits.exceeded("nesting", f"elements are nested {len(open_elements)} deep")
        element = Element(
            tag.rpartition(":")[2], attributes, lines_above + parser.CurrentLineNumber
        )
        open_elements[-1][0].children.append(element)
        open_elements.append((element, []))

    def end(_tag: str) -> None:
        element, pieces = open_elements.pop()
        element.text = "".join(pieces).strip()

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    parser.StartDoctypeDeclHandler = _refuse_declarations
    parser.SkippedEntityHandler = _refuse_entity
    try:
        parser.Parse(body.encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        place = f"line {lines_above + error.lineno}, column {error.offset + 1}"
        raise InputError(f"{place}: not valid XML: {expat.ErrorString(error.code)}") from None
    except InputError as error:
        raise located(error, f"line {lines_above + parser.CurrentLineNumber}") from None
    return document.children[0]


def _refuse_declarations(_name: str, _system: object, _public: object, has_subset: bool) -> None:
    if has_subset:
        raise InputError(
            "the DOCTYPE has declarations of its own, which are refused because an entity can "
            "expand without bound; remove them"
        )


def _refuse_entity(name: str, _is_parameter: bool) -> None:
    raise InputError(f"the entity {show_found(name)} is not defined in the file")
