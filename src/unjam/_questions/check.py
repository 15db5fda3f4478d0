"""`check`, which chooses between the structural method and the paper's."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from unjam._analysis.check import CheckResult, structural_check
from unjam._errors import InputError
from unjam._graph.fleet import fleet_size, whole_number
from unjam._graph.layout import Graph, Layout
from unjam._questions import assumptions
from unjam._questions.approximate import doubted_check
from unjam._questions.rules_argument import rule_set_for
from unjam._wording import VERDICTS, counted, listed, quoted

if TYPE_CHECKING:
    from unjam._graph.rules import Rules


METHODS = ("structural", "randomized", "deterministic", "optimized")
DEFAULT_ERROR_BOUND = 1e-9


def check(
    graph: Graph,
    robots: int | None = None,
    method: str = "structural",
    *,
    rotations: bool = True,
    seed: int = 0,
    trials: int | None = None,
    error_bound: float | None = None,
    rules: Rules | bool | None = None,
) -> CheckResult:
    """Find how many robots a layout can take, so that every arrangement of them can reach every other.

    An arrangement puts each robot on a vertex of its own. A layout is *solvable* for p robots if moves along its lanes
    lead from each arrangement of p to each other one, and its *capacity* is the largest p up to which that holds.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    robots
        A fleet size to give a verdict for, from 1 to the number of vertices.
    method
        ``"structural"`` reads the answer off the corridors in linear time, whatever the fleet size.
        ``"randomized"``, ``"deterministic"`` and ``"optimized"`` are the algorithms of Dhar et al. They decide
        `solvable` and `witness` by feasibility tests alone, and need `robots` and two-way lanes.
    rotations
        Whether the robots on a full cycle may all advance at once.
    seed, trials, error_bound
        For the randomized method: the number of trials, or the chance of a wrong YES to stay under (1e-9).
    rules
        None for the bare graph, True for `Layout.rules`, or a `Rules`. Under rules there are no rotations.

    Returns
    -------
    CheckResult
        The capacity, the verdict, the bottlenecks, and a witness for a NO.

    Notes
    -----
    The structural answer is exact, and takes O(n + m) time for n vertices and m lanes; so it is under rules that reduce
    to a plain layout (docs/rules.md). A full layout with one-way lanes, and other rules, are searched within a budget
    of a few seconds. Beyond it the result is a pair of bounds.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, *Universal Solvability for Robot Motion Planning on Graphs*, arXiv 2506.18755,
    for the question. docs/theory.md states the corridor rules that answer it.

    Examples
    --------
    >>> siding = Layout.from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (2, 5)])
    >>> check(siding).capacity
    3
    >>> check(siding, 4).reason
    'Not solvable for 4 robots; the most is 3. The dead end from 2 to 0 needs 3 free vertices and there are 2.'
    """
    if method not in METHODS:
        raise InputError(f"the methods are {listed(METHODS)}, not {quoted(method)}")
    if method != "randomized" and (trials, error_bound) != (None, None):
        raise InputError("a trial count or an error bound is for the randomized method only")
    layout = Layout.from_graph(graph)
    robots = None if robots is None else fleet_size(layout, robots)
    if (rule_set := rule_set_for(layout, rules)) is not None:
        if method != "structural":
            raise InputError(f"the {method} method is for the bare graph, and takes no rules")
        from unjam._analysis.under_rules.check import check_under_rules

        result = check_under_rules(rule_set, robots)
    elif method == "structural":
        result = structural_check(layout, robots, rotations)
    elif robots is None:
        raise InputError(f"the {method} method needs a number of robots")
    else:
        result = _by_the_paper(layout, robots, method, rotations, seed, trials, error_bound)
    result = doubted_check(layout, result)
    fleet = result.capacity if robots is None else robots if result.solvable else 0
    return replace(result, assumptions=assumptions.of_capacity(layout, rule_set, result.rotations, fleet))


def _by_the_paper(
    layout: Layout, robots: int, method: str, rotations: bool, seed: int, trials: int | None, error_bound: float | None
) -> CheckResult:
    from unjam.paper import accumulation, solvability

    accumulation.require_two_way(layout)
    if method == "randomized":
        trials, seed = _trial_count(trials, error_bound), whole_number(seed, "the seed", 0)
        finding = solvability.randomized(layout, robots, rotations, trials, seed)
    else:
        decide = solvability.deterministic if method == "deterministic" else solvability.optimized
        finding = decide(layout, robots, rotations)

    structural = structural_check(layout, robots, rotations)
    solvable = finding.witness is None
    verdict = "Probably solvable" if finding.error_bound else VERDICTS[solvable]
    reason = f"{verdict} for {counted(robots, 'robot')}, by the {method} method. {finding.how}"
    if finding.error_bound:
        reason += f" The chance of that on a layout that is not solvable is at most {finding.error_bound:.3g}."
    if solvable != structural.solvable:
        reason += f" The exact, structural method disagrees: {structural.reason}"
    return replace(
        structural,
        solvable=solvable,
        witness=finding.witness,
        reason=reason,
        method=method,
        error_bound=finding.error_bound,
    )


def _trial_count(trials: int | None, error_bound: float | None) -> int:
    if trials is not None:
        if error_bound is not None:
            raise InputError("give a trial count or an error bound, not both")
        return whole_number(trials, "the number of trials", 1)
    error_bound = DEFAULT_ERROR_BOUND if error_bound is None else error_bound
    if not isinstance(error_bound, int | float) or not 1e-300 <= error_bound < 1:
        raise InputError(f"the error bound must be from 1e-300 to below 1, not {quoted(error_bound)}")
    return math.ceil(-math.log2(error_bound))
