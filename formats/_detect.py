"""Telling formats apart."""

import re
from pathlib import PurePath

_FLAGS = re.IGNORECASE | re.MULTILINE
_HEAD_CHARACTERS = 2**16

# What a file starts with, after any comments. These outrank an extension, as ".gr", ".xml" and
# ".txt" each serve several formats.
_SIGNATURES = [
    ("json", r'\s*+\{\s*+["}]'),
    ("sndlib", r"\s*+<(?:[^<]*+<)*?(?:\w++:)?networkStructure\b"),
    ("graphml", r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w++:)?graphml\b)"),
    ("sndlib", r"(?:\s*+#.*+)*+\s*+(?:\?SNDlib|(?:META|NODES) *+\( *+$)"),
    ("stp", r"(?:\s*+#.*+)*+\s*+(?:33D32945|SECTION[ \t]++(?:Graph|Comments?)[ \t]*+$)"),
    ("dimacs", r"(?:\s*+[c#].*+)*+\s*+p[ \t]++(?:max|min|sp|edge|asn)[ \t]++[0-9]++[ \t]++[0-9]"),
    ("gml", r'(?:\s*+(?:#.*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\w.]++)))*+\s*+graph\s*+\['),
]
_EXTENSIONS = {
    ".json": "json",
    ".graphml": "graphml",
    ".gml": "gml",
    ".stp": "stp",
    ".gr": "stp",
    ".max": "dimacs",
    ".dimacs": "dimacs",
    ".csv": "csv",
    ".tsv": "csv",
}
_FIRST_CHARACTERS = {"{": "json", "[": "json", "<": "graphml"}


def detect_format(text: str, path: str) -> str:
    """By content where that is telling, then by extension. What is left may be a table."""
    head = text.lstrip()[:_HEAD_CHARACTERS]
    for name, signature in _SIGNATURES:
        if re.match(signature, head, _FLAGS):
            return name
    return _EXTENSIONS.get(PurePath(path).suffix.lower()) or _FIRST_CHARACTERS.get(head[:1], "csv")
