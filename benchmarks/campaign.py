"""What campaigns promise beyond finding faults: no false alarm, speed, scaling and flat memory.

    python benchmarks/campaign.py              all four, on a machine with two idle cores
    python benchmarks/campaign.py rate jobs    those named
    python benchmarks/campaign.py --quick      a few cases of each, to see that it runs

Prints a Markdown table, and exits 1 if a target is missed.
"""

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from hypothesis import HealthCheck, given, seed, settings

from karzanov.campaign import Command, fuzz
from karzanov.strategies import Scope, instances

SOUND = Path(__file__).parents[1] / "examples" / "solvers" / "sound.py"
SMALL = Scope(schemes=["one-commodity", "bipartite"], inner_even=True, max_nodes=10)
REPEATS = 3

# The peak of the campaign's own process, in MB. The solver fails on many cases, so that a campaign
# which kept every failure would show it too.
PEAK = """
import resource, sys
from karzanov.campaign import fuzz
fuzz(sys.argv[1], cases=int(sys.argv[2]), seed=1)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak / 2 ** (20 if sys.platform == "darwin" else 10))
"""


class Figure(NamedTuple):
    measure: str
    result: str
    target: str
    met: bool


def alarms(scale):
    solvers = {
        "the built-in solver": (None, 0.1),
        "examples/solvers/sound.py as a stream": (Command([sys.executable, SOUND], stream=True), 0),
    }
    for name, (solver, z3_share) in solvers.items():
        report = fuzz(solver, cases=scale(100_000), seed=1, jobs=2, z3_share=z3_share)
        found = report.failures + report.own_faults
        for failure in found:
            print(f"case {failure.case}: {failure.name}: {failure.message}", file=sys.stderr)
        result = (
            f"{sum(failure.count for failure in found)} in {report.cases:,} cases "
            f"({report.outcomes.get('passed', 0):,} passed, "
            f"{report.outcomes.get('unsupported', 0):,} declined, "
            f"{sum(report.metamorphic.values()):,} variants, "
            f"{report.z3['confirmed']:,} confirmed by z3)"
        )
        yield Figure(f"False alarms, {name}", result, "0", report.status == "passed")


def hypothesis_rate(examples):
    drawn = 0

    @seed(1)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(instances(SMALL))
    def generate(_):
        nonlocal drawn
        drawn += 1

    started = time.perf_counter()
    generate()
    return drawn / (time.perf_counter() - started)


def campaign_rate(**options):
    """Cases a second from the call to its return, so starting the processes counts."""
    started = time.perf_counter()
    report = fuzz(seed=1, **options)
    if report.status != "passed":
        raise SystemExit(f"the campaign did not pass: {report}")
    return report.cases / (time.perf_counter() - started)


def medians(*measures):
    """The measures take turns, so that a change in the machine's load falls on all of them."""
    rounds = [[measure() for measure in measures] for _ in range(REPEATS)]
    return map(statistics.median, zip(*rounds, strict=True))


def rate(scale):
    alone, bulk = medians(
        lambda: hypothesis_rate(scale(1_000)),
        lambda: campaign_rate(cases=scale(5_000), scope=SMALL, z3_share=0),
    )
    yield Figure(
        "Generating, solving and checking, against Hypothesis generating alone (10 nodes at most)",
        f"{bulk / alone:.1f}× ({bulk:,.0f} against {alone:,.0f} cases a second)",
        "2×",
        bulk >= 2 * alone,
    )


def jobs(scale):
    one, two = medians(
        lambda: campaign_rate(cases=scale(4_000), jobs=1),
        lambda: campaign_rate(cases=scale(4_000), jobs=2),
    )
    result = f"{two / one:.2f}× ({two:,.0f} against {one:,.0f} cases a second)"
    yield Figure("Two jobs against one, default settings", result, "1.7×", two >= 1.7 * one)


def memory(scale):
    cases = scale(3_000)
    words = [sys.executable, "-P", "-c", PEAK, f"{SOUND.with_name('faulty.py')}:solve"]
    short, long = (float(subprocess.check_output([*words, str(n)])) for n in (cases, 10 * cases))
    yield Figure(
        f"Peak memory over {10 * cases:,} cases, against {cases:,}",
        f"{long / short:.2f}× ({long:.0f} MB against {short:.0f} MB)",
        "1.2× at most",
        long <= 1.2 * short,
    )


PARTS = {part.__name__: part for part in (alarms, rate, jobs, memory)}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    if unknown := [name for name in options.parts if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; there are {', '.join(PARTS)}")

    print("| Measure | Result | Target | Met |\n| --- | --- | --- | --- |")
    missed = False
    for name in options.parts or PARTS:
        for figure in PARTS[name](lambda full: 20 if options.quick else full):
            met = "not judged" if options.quick else "yes" if figure.met else "no"
            print(f"| {figure.measure} | {figure.result} | {figure.target} | {met} |", flush=True)
            missed |= met == "no"
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
