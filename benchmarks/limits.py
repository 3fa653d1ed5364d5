"""How the time and memory of reading grow at ten times the usual size, for every format.

    python benchmarks/limits.py [--quick]

The usual size is 100,000 edges, or path steps. Each file is read in a process of its own. Memory
is the peak beyond that of a process that has only imported karzanov.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import heading, row

from karzanov.formats import read_instance, read_solution
from karzanov.verifier import Instance

STEPS_A_PATH = 5


def each(template, rows):
    return "".join(template.format(*row) for row in rows)


def node_link(nodes, edges):
    links = [{"source": u, "target": v, "capacity": capacity} for u, v, capacity in edges]
    return json.dumps({"nodes": [{"id": node} for (node,) in nodes], "links": links})


def graphml(nodes, edges):
    edge = '<edge source="{}" target="{}"><data key="capacity">{}</data></edge>\n'
    body = each('<node id="{}"/>\n', nodes) + each(edge, edges)
    return f"<graphml><graph>\n{body}</graph></graphml>"


def gml(nodes, edges):
    edge = "edge [ source {} target {} capacity {} ]\n"
    return "graph [\n" + each("node [ id {} ]\n", nodes) + each(edge, edges) + "]"


def stp(nodes, edges):
    return f"SECTION Graph\nNodes {len(nodes)}\n" + each("E {} {} {}\n", edges) + "END"


def dimacs(nodes, edges):
    return f"p max {len(nodes)} {len(edges)}\n" + each("a {} {} {}\n", edges)


def sndlib(nodes, edges):
    return (
        "NODES (\n" + each("{}\n", nodes) + ")\nLINKS (\n" + each("L ( {} {} ) {}\n", edges) + ")"
    )


def sndlib_xml(nodes, edges):
    link = (
        "<link><source>{}</source><target>{}</target>"
        "<preInstalledModule><capacity>{}</capacity></preInstalledModule></link>\n"
    )
    body = "<nodes>" + each('<node id="{}"/>\n', nodes) + "</nodes><links>" + each(link, edges)
    return f"<network><networkStructure>{body}</links></networkStructure></network>"


def paths(_nodes, edges):
    ends = [u for u, _, _ in edges]
    routes = [ends[i : i + STEPS_A_PATH + 1] for i in range(0, len(ends), STEPS_A_PATH)]
    return json.dumps({"paths": [{"nodes": route, "amount": "1/2"} for route in routes]})


WRITERS = {
    "JSON": lambda _, edges: json.dumps({"edges": edges, "terminals": [1, 2]}),
    "CSV": lambda _, edges: "source,target,capacity\n" + each("{},{},{}\n", edges),
    "node-link": node_link,
    "GraphML": graphml,
    "GML": gml,
    "STP": stp,
    "DIMACS": dimacs,
    "SNDlib": sndlib,
    "SNDlib XML": sndlib_xml,
    "solution, JSON": paths,
    "solution, CSV": lambda _, edges: each("1,2,{},{},{}\n", edges),
}


def write(name, size, path):
    rng, count = random.Random(1), size // 4
    edges = [
        (rng.randint(1, count), rng.randint(1, count), rng.randint(1, 999)) for _ in range(size)
    ]
    nodes = [(node,) for node in range(1, count + 1)]
    path.write_text(WRITERS[name](nodes, [(1, 2, 1), *edges[1:]]), encoding="utf-8")


def peak_megabytes():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(name, size, path):
    """Print the CPU seconds and the megabytes that reading takes in this process."""
    if name.startswith("solution"):
        instance = Instance([], nodes=range(1, size // 4 + 1), terminals=[1, 2])
    memory, start = peak_megabytes(), time.process_time()
    if name.startswith("solution"):
        read_solution(path, instance)
    else:
        scheme = {} if name == "JSON" else {"terminals": [1, 2]}
        read_instance(path, **scheme, merge_arcs="sum" if name == "DIMACS" else None)
    print(time.process_time() - start, peak_megabytes() - memory)


def in_child(step, name, size, path):
    """A child inherits its parent's peak memory, so even writing is kept out of this process."""
    command = [sys.executable, __file__, "--child", step, name, str(size), path]
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout


def growth(name, usual, folder):
    path, figures = folder / "input", []
    for size in (usual, 10 * usual):
        in_child("write", name, size, path)
        figures.append(list(map(float, in_child("measure", name, size, path).split())))
    (seconds, memory), (more_seconds, more_memory) = figures
    return [
        f"{path.stat().st_size / 1e6:.0f} MB",
        f"{seconds:.2f} s, {more_seconds:.2f} s",
        f"{more_seconds / max(seconds, 1e-3):.1f}×",
        f"{memory:.0f} MB, {more_memory:.0f} MB",
        f"{more_memory / max(memory, 1):.1f}×",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    parser.add_argument("--child", nargs=4, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        step, name, size, path = arguments.child
        {"write": write, "measure": measure}[step](name, int(size), Path(path))
        return
    usual = 500 if arguments.quick else 100_000
    sizes = f"{usual:,} and {10 * usual:,}"
    heading("Format", "Larger file", f"Time at {sizes}", "Growth", "Memory", "Growth")
    with tempfile.TemporaryDirectory() as folder:
        for name in WRITERS:
            row(name, *growth(name, usual, Path(folder)))


if __name__ == "__main__":
    main()
