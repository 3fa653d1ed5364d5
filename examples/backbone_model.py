"""Maximum multicommodity flow as people usually model it, with SciPy and nothing from karzanov.

    python backbone_model.py backbone.json > flows.csv
    python backbone_model.py backbone.json --integral > flows.csv

There is a variable for each pair on each arc, an edge being two opposite arcs. The output is a
table of edge flows with nine decimal places, and no certificate.
"""

import argparse
import csv
import json
import sys
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import LinearConstraint, milp


def maximum_flow(edges, pairs, integral):
    """Rows of (source, target, from, to, amount)."""
    nodes = list(dict.fromkeys(node for u, v, _ in edges for node in (u, v)))
    arcs = [(u, v) for u, v, _ in edges] + [(v, u) for u, v, _ in edges]
    outflow = {x: np.array([(u == x) - (v == x) for u, v in arcs]) for x in nodes}
    only_pair = np.eye(len(pairs))

    # A pair's value is what leaves its source, less what comes back.
    value = np.concatenate([outflow[source] for source, _ in pairs])
    conservation = [
        np.kron(only_pair[index], outflow[node])
        for index, pair in enumerate(pairs)
        for node in nodes
        if node not in pair
    ]
    # All pairs, in both directions, share an edge's capacity.
    load = np.tile(np.eye(len(edges)), 2 * len(pairs))
    capacities = [capacity for _, _, capacity in edges]

    result = milp(
        -value,
        constraints=[LinearConstraint(conservation, 0, 0), LinearConstraint(load, ub=capacities)],
        integrality=int(integral),
    )
    if not result.success:
        sys.exit(result.message)
    return [
        (*pair, *arc, f"{amount:.9f}")
        for (pair, arc), amount in zip(product(pairs, arcs), result.x, strict=True)
        if amount > 1e-9
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance", type=Path, help='a JSON file with "edges" and "pairs"')
    parser.add_argument("--integral", action="store_true", help="use whole amounts")
    options = parser.parse_args()
    instance = json.loads(options.instance.read_text(encoding="utf-8"))
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["source", "target", "from", "to", "amount"])
    table.writerows(maximum_flow(instance["edges"], instance["pairs"], options.integral))
