"""`augment`: checks the question, chooses the method, and has `check` confirm the answer."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, Any

from unjam._analysis.check import structural_check
from unjam._deadline import Deadline, checked_time_limit
from unjam._errors import InputError, UnjamError
from unjam._graph import inner
from unjam._graph.arrays import Bools
from unjam._graph.fleet import amount, fleet_size, places, whole_number
from unjam._graph.layout import Graph, Layout, coordinate_array
from unjam._questions import assumptions
from unjam._questions.rules_argument import rule_set_for
from unjam._repair import methods
from unjam._repair.arguments import Candidates, candidate_lanes, protected_cells
from unjam._repair.common.goal import Goal
from unjam._repair.finding import Finding, Remark
from unjam._repair.keeping_clear import preferring_clear_lanes
from unjam._repair.reasons import explain
from unjam._repair.result import AugmentResult
from unjam._repair.siting.allowed import Limits
from unjam._repair.siting.ground import BUILDING, Ground
from unjam._repair.siting.plain import Plain
from unjam._wording import listed, quoted

if TYPE_CHECKING:
    from unjam._graph.rules import Rules
    from unjam._rules.rule_set import RuleSet

METHODS = ("exact", "paper")
DEFAULT_TIME_LIMIT = 20.0


def augment(
    graph: Graph,
    robots: int,
    max_edges: int | None = None,
    max_vertices: int = 0,
    candidates: Candidates | None = None,
    *,
    rotations: bool = True,
    max_length: float | None = None,
    open_cells: bool = False,
    protect: Any = None,
    open_border: bool = False,
    method: str = "exact",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    avoid_walls: bool = False,
    rules: Rules | bool | None = None,
) -> AugmentResult:
    """Find the smallest repair after which every arrangement of a fleet can reach every other.

    A *repair* is a set of new two-way lanes, perhaps with new vertices, or on a grid a set of wall cells to clear. By
    default a lane may join any two vertices. Of equally small repairs, one is chosen that crosses none of the file's
    walls and stays on one floor, if there is one.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    robots
        The fleet size, from 1 to the number of vertices before the repair.
    max_edges
        A budget of new edges, for `within_budget`. Among candidates with costs, the cheapest set within it is chosen.
    max_vertices
        How many new vertices may be used to save edges. With `open_cells`, a budget of cells, if it is not 0.
    candidates
        The only lanes that may be built: pairs ``(u, v)``, triples ``(u, v, cost)``, or a mapping from pair to cost.
    rotations
        Whether the robots on a full cycle may all advance at once.
    max_length
        Only lanes up to this long, on one floor, in the units of the layout's coordinates.
    open_cells, protect, open_border
        On a grid, clear the fewest wall cells. `protect` is cells ``(x, y)``, or a boolean mask, that must stay.
        The map's outer border is used only with `open_border`, or where nothing else works.
    method
        ``"paper"`` gives the constructions of Dhar et al., to compare with.
    time_limit
        Seconds after which a search gives the best repair that it has, with a lower bound; None for no limit.
    avoid_walls
        Only lanes that cross none of the file's walls, and stay on one floor.
    rules
        None for the bare graph, True for the layout's own `rules`, or a `Rules`. Under rules there are no rotations.

    Returns
    -------
    AugmentResult
        What to add, the repaired layout, and a lower bound on the cost of any repair.

    Raises
    ------
    InputError
        If the fleet does not fit, an argument or a rule names no vertex, or two options do not go together.

    Notes
    -----
    Every repair has been confirmed by `check`, and is `optimal` only if it meets a proved bound. With any lanes
    allowed, the fewest for a two-way layout of n vertices and m lanes take O((n + m) log n) time. The other cases are
    integer programs, which HiGHS solves within `time_limit`; if that ends before a large layout has any repair, the
    answer is undecided. docs/repair.md gives the arguments, and what is proved under rules.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, *Universal Solvability for Robot Motion Planning on Graphs*, arXiv 2506.18755,
    where the budgets are those of the problems EAUS and VEAUS. Eswaran and Tarjan, *Augmentation problems*, 1976
    (cited second-hand), for the pairing of leaves.

    Examples
    --------
    >>> star = Layout.from_edges([(0, leaf) for leaf in range(1, 8)])
    >>> augment(star, 8).reason
    'Add 4 lanes for 8 robots. No repair has fewer lanes.'
    >>> augment(star, 8, max_vertices=2).added_edges
    ((0, 8), (1, 8))
    >>> augment(star, 7, candidates={(1, 2): 5, (3, 4): 2}).added_edges
    ((3, 4),)
    """
    layout = Layout.from_graph(graph)
    source = inner.site(layout).source
    max_edges = None if max_edges is None else whole_number(max_edges, "the budget of new edges", 0)
    max_vertices = whole_number(max_vertices, "the budget of new vertices", 0)
    max_length = None if max_length is None else amount(max_length, "the greatest length")
    deadline, rule_set = Deadline.after(checked_time_limit(time_limit)), rule_set_for(layout, rules)
    if max_vertices or open_cells:
        _check_room(layout, rule_set, whole_number(robots, "the number of robots", 1))
    goal = Goal(fleet_size(layout, robots), rotations and rule_set is None, deadline)
    is_restricted = candidates is not None or max_length is not None
    if method not in METHODS:
        raise InputError(f"the methods are {listed(METHODS)}, not {quoted(method)}")
    if not open_cells and (protect is not None or open_border):
        raise InputError("protected cells and the border matter only when cells are opened")

    if method == "paper":
        if is_restricted or open_cells or max_vertices or avoid_walls or not goal.rotations:
            raise InputError("the paper's constructions add any edges and no vertices, and are for rotations only")
        return _result(layout, rule_set, methods.by_the_paper(layout, goal), goal, max_edges, method)
    if open_cells:
        if (grid := inner.grid(layout)) is None:
            raise InputError("only a grid has cells to open; limit new lanes by length instead", source)
        if is_restricted or max_edges is not None:
            raise InputError("opening cells goes with a budget of vertices, not with candidates, a length or edges")
        clearable = methods.clearable_cells(layout, protected_cells(grid, () if protect is None else protect))
        budget = max_vertices or None
        return _result(layout, rule_set, _cells(layout, rule_set, goal, clearable, open_border, budget), goal, budget)

    if is_restricted and max_vertices:
        raise InputError("candidates and a limit on length are for lanes between old vertices, not new ones")
    if avoid_walls and inner.grid(layout) is not None:
        raise InputError("on a grid the walls are cells, and no lane can avoid them; open cells instead", source)
    offered = None if candidates is None else candidate_lanes(layout, candidates)
    if max_length is not None and inner.cached(layout, coordinate_array) is None:
        raise InputError("a limit on length needs coordinates, and the layout has none", source)
    limits = Limits(offered, max_length, max_edges, max_vertices)
    return _result(layout, rule_set, _lanes(layout, rule_set, goal, limits, avoid_walls), goal, max_edges)


def _check_room(layout: Layout, rule_set: RuleSet | None, robots: int) -> None:
    room, where = len(layout), ""
    if rule_set is not None:
        from unjam._rules.clusters import reductions

        room, where = len(reductions(rule_set).looser[-1].layout), " that the rules leave"
    if robots > room:
        cause = f"the fleet must fit before the repair, on {places(layout, room)}{where}"
        raise InputError(f"{robots:,} robots do not fit: {cause}", inner.site(layout).source)


def _cells(
    layout: Layout, rule_set: RuleSet | None, goal: Goal, clearable: Bools, open_border: bool, budget: int | None
) -> Finding:
    if rule_set is None:
        return methods.by_clearing_cells(layout, goal, clearable, open_border, budget)
    from unjam._repair.under_rules.cells import with_cells_under_rules

    return with_cells_under_rules(rule_set, goal, clearable, open_border, budget)


def _lanes(layout: Layout, rule_set: RuleSet | None, goal: Goal, limits: Limits, avoid_walls: bool) -> Finding:
    ground = Ground(layout)
    if rule_set is None:
        method = partial(methods.with_lanes, Plain(ground))
    else:
        from unjam._repair.under_rules.lanes import with_lanes_under_rules

        method = partial(with_lanes_under_rules, rule_set)
    if not ground.has_obstacles:
        return method(goal, limits)
    if avoid_walls:
        return preferring_clear_lanes(method, goal, limits._replace(avoid=BUILDING)).remarking(Remark.KEPT_CLEAR)
    return preferring_clear_lanes(method, goal, limits)


def _result(
    layout: Layout, rule_set: RuleSet | None, finding: Finding, goal: Goal, budget: int | None, method: str = "exact"
) -> AugmentResult:
    rebuilt, optimal = finding.rebuilt, finding.is_optimal
    repaired = rebuilt.to_check() if rebuilt else layout
    # Under rules, nothing becomes a finding before `check` has confirmed it.
    if rebuilt and rule_set is None and not structural_check(repaired, goal.robots, goal.rotations).solvable:
        raise UnjamError("the repair that was found does not pass check; this is a fault in unjam, not in the input")
    words = explain(finding, goal.robots, budget)
    assumed = assumptions.of_capacity(repaired, rule_set, goal.rotations, goal.robots if rebuilt else 0)
    if inner.site(layout).approximation is not None and finding.cost != 0:
        assumed += ("the map's cells as they lie (unjam check says whether that is all that is in the way)",)
    return AugmentResult(
        repairable=True if rebuilt else False if finding.is_impossible else None,
        added_edges=rebuilt.edges if rebuilt else (),
        added_vertices=rebuilt.vertices if rebuilt else (),
        made_two_way=rebuilt.made_two_way if rebuilt else (),
        cleared_cells=rebuilt.cells if rebuilt else (),
        cost=_plain(finding.cost),
        lower_bound=_plain(finding.cost if optimal else finding.lower_bound),
        optimal=optimal,
        within_budget=finding.is_within(budget),
        budget=budget,
        trade_off=finding.trade_off,
        reason=words.reason,
        robots=goal.robots,
        rotations=goal.rotations,
        method=method,
        through_walls=rebuilt.through_walls() if rebuilt else (),
        between_floors=rebuilt.between_floors() if rebuilt else (),
        assumptions=tuple(dict.fromkeys([*assumptions.about_rules(layout, rule_set), *assumed])),
        _rebuilt=rebuilt,
        _headline=words.headline,
        _details=words.details,
    )


def _plain(number: float | None) -> float | None:
    """A whole number as an int, and infinity, which JSON lacks, as None."""
    if number is None or number == math.inf:
        return None
    return int(number) if number == int(number) else float(number)
