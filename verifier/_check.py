"""From an instance and a solution to a verdict."""

from fractions import Fraction
from typing import Literal

import attrs

from karzanov.verifier._errors import InputError, InternalError, at
from karzanov.verifier._findings import Findings, show_amount
from karzanov.verifier._gap import report_gap
from karzanov.verifier._instance import Instance
from karzanov.verifier._network import Network
from karzanov.verifier._numbers import Number, NumberLike, magnitude, ratio, read_number
from karzanov.verifier._rules import Metric, Rules
from karzanov.verifier._scheme import scheme_of
from karzanov.verifier._solution import Certificate, Family, Solution
from karzanov.verifier._verdict import Status, Verdict

# An error this small, outright or beside the value, looks like rounding in floats.
_HAIR = Fraction(1, 10**5)
_RELATIVE_HAIR = Fraction(1, 10**12)


def check(
    instance: Instance,
    solution: Solution,
    *,
    integral: bool = False,
    tolerance: NumberLike | None = None,
    z3_seconds: float | None = None,
) -> Verdict:
    """Judge a solution in exact arithmetic. This never calls the solver.

    `integral` demands whole amounts, and compares the value with the bound rounded down.
    `tolerance` lets each number, and the gap, be off by that much: the status is then
    `within-tolerance`, never `optimal`. `z3_seconds` also asks z3, for at most that long, whether
    a feasible flow can be beaten.

    A wrong solution raises nothing: it is `invalid`, with its violations.

    >>> from karzanov.verifier import PathFlow
    >>> link = Instance([("a", "b", 2)], pairs=[("a", "b")])
    >>> print(check(link, Solution(paths=[PathFlow("ab", 3)])).violations[0].message)
    edge a -- b carries 3 and has capacity 2, so it is over by 1: 3 from paths[0] (a -> b)
    """
    if not (isinstance(instance, Instance) and isinstance(solution, Solution)):
        raise TypeError("check takes an Instance and a Solution; from_dict makes them from dicts")
    verdict = _apply_rules(instance, solution, integral, _read_tolerance(tolerance))
    if z3_seconds is not None and verdict.feasible and verdict.status != "invalid":
        return _ask_z3(instance, verdict, integral, z3_seconds)
    return verdict


def _read_tolerance(tolerance: NumberLike | None) -> Number | None:
    if tolerance is None:
        return None
    with at("tolerance"):
        exact = read_number(tolerance)
        if exact < 0:
            raise InputError(f"{show_amount(exact)} is negative")
    return exact


def _apply_rules(
    instance: Instance, solution: Solution, integral: bool, tolerance: Number | None
) -> Verdict:
    network, scheme = Network(instance, solution), scheme_of(instance)
    terminals = list(scheme.partnered(dict.fromkeys(instance.terminals)))
    found = Findings(network, solution, tolerance)
    rules = Rules(network, scheme, terminals, integral, found)

    flow = rules.flow(solution)
    feasible, flow_stands = not found.faults, not found.counts
    rules.claimed_value(solution, flow)
    metric = _valid_metric(rules, solution.certificate)

    status: Status = "unproved"
    bound = gap = None
    if metric is not None:
        weight = rules.bound(metric)
        short = rules.gap(flow, metric, weight)
        denominator = metric.unit * network.denominator
        bound, gap = ratio(weight, denominator), ratio(short, denominator)
        if short == 0 and not found.faults:
            status = "optimal"
        elif found.tolerates(short, denominator):
            status = "within-tolerance"
        elif flow_stands and short != 0 and not (integral and short > 0):
            # No certificate need reach the best integral flow, so that gap is no fault.
            report_gap(found, flow, metric, weight, short)
    if found.counts:
        status = "invalid"

    kind: Literal["family", "lengths"]
    kind = "family" if isinstance(solution.certificate, Family) else "lengths"
    verdict = Verdict(
        status=status,
        feasible=feasible,
        value=ratio(flow.value, network.denominator),
        bound=bound,
        gap=gap,
        violations=tuple(found.violations),
        counts=dict(found.counts),
        ground=kind if status in ("optimal", "within-tolerance") else None,
        worst_error=read_number(found.worst_error),
        total_error=read_number(found.total_error),
        certificate=None if metric is None else solution.certificate,
    )
    if status == "invalid" and tolerance is None and found.all_measured:
        return attrs.evolve(verdict, notes=_rounding_advice(verdict))
    return verdict


def _valid_metric(rules: Rules, certificate: Certificate | None) -> Metric | None:
    """The certificate's lengths, unless it breaks a rule and so bounds nothing."""
    if certificate is None:
        return None
    before = rules.found.counts.total()
    if isinstance(certificate, Family):
        metric = rules.family(certificate)
    else:
        metric = rules.lengths(certificate)
    return metric if rules.found.counts.total() == before else None


def _rounding_advice(verdict: Verdict) -> tuple[str, ...]:
    miss = max(verdict.worst_error, magnitude(verdict.gap or 0))
    if miss > max(_HAIR, _RELATIVE_HAIR * magnitude(verdict.value)):
        return ()
    exponent = -15
    while Fraction(10) ** exponent < miss:
        exponent += 1
    return (
        f"It fails only by a hair, {show_amount(miss)} at worst, as rounded floats do. "
        f"To allow for that, pass --tolerance 1e{exponent}.",
    )


def _ask_z3(instance: Instance, verdict: Verdict, integral: bool, seconds: float) -> Verdict:
    from karzanov.verifier.oracle import confirm  # z3 is loaded only on request.

    answer = confirm(instance, verdict.value, integral=integral, seconds=seconds)
    verdict = attrs.evolve(verdict, z3=answer.status, notes=(*verdict.notes, answer.message))
    if answer.larger is not None:
        larger = _apply_rules(instance, answer.larger, integral, None)
        if verdict.status == "optimal" or not larger.feasible or larger.value <= verdict.value:
            raise InternalError("z3 and the checker disagree on whether a larger flow exists")
        if verdict.status == "unproved":
            return attrs.evolve(verdict, status="suboptimal", better=answer.larger)
    # An error that a tolerance let pass, even in the claimed value, rules out `optimal`.
    if answer.status == "confirmed" and verdict.status == "unproved":
        status: Status = "within-tolerance" if verdict.worst_error else "optimal"
        return attrs.evolve(verdict, status=status, ground="z3")
    return verdict
