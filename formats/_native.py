"""Our own JSON instance, under the same options as any other file."""

from typing import Any

from karzanov.formats._assemble import chosen_scheme
from karzanov.formats._capacities import lack, refuse_named_attribute, undirected_edges
from karzanov.formats._draft import Draft
from karzanov.formats._node_link import SCHEME_KEYS
from karzanov.formats._options import Options
from karzanov.verifier import Instance
from karzanov.verifier._errors import InputError, LimitError, at


def read_native(data: Any, options: Options) -> Instance:
    refuse_named_attribute(options)
    if not isinstance(data, dict) or (data.keys() & SCHEME_KEYS and not options.gives_scheme):
        return _from_dict(data, options)
    rest = {key: value for key, value in data.items() if key not in SCHEME_KEYS}
    network = _from_dict(rest | {"terminals": []}, options)
    scheme = chosen_scheme(options, network.nodes, network.meta)
    return Instance(network.edges, nodes=network.nodes, meta=network.meta, **scheme)


def _from_dict(data: Any, options: Options) -> Instance:
    try:
        return Instance.from_dict(data, limits=options.limits)
    except LimitError:
        raise
    except InputError:  # Only now is it worth a pass over the edges to look for a remedy.
        if not _fill_capacities(data, options):
            raise
    return Instance.from_dict(data, limits=options.limits)


def _fill_capacities(data: Any, options: Options) -> bool:
    """Give edges the default capacity where they need it, and say whether any did."""
    edges = data.get("edges") if isinstance(data, dict) else None
    filled = False
    for index, edge in enumerate(edges if isinstance(edges, list) else ()):
        match edge:
            case [int() | str() as u, int() | str() as v, *rest] if len(rest) < 2:
                written = rest[0] if rest else None
                if lack(written):
                    draft = Draft(options, tails=[u], heads=[v], capacities=[written])
                    with at(f"edges[{index}]"):
                        edge[:] = undirected_edges(draft)[0]
                    filled = True
    return filled
