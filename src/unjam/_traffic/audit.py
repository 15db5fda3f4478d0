"""`audit`, which checks its arguments and asks for an assessment."""

from __future__ import annotations

from typing import Any

from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.fleet import fleet_size
from unjam._graph.layout import Graph, Layout
from unjam._graph.rules import Rules
from unjam._rules.rule_set import RuleSet
from unjam._traffic.assessment import assess
from unjam._traffic.results import HAZARDS_MET, AuditResult
from unjam._traffic.routes.orders import Orders, checked_orders
from unjam._wording import counted, listed, quoted


def audit(
    graph: Graph,
    robots: int | None = None,
    *,
    rules: Rules | bool | None = True,
    orders: Any = None,
    controller: str | None = None,
) -> AuditResult:
    """Find the smallest fleet that can jam, under a controller that is simpler than a planner.

    A trip runs from one station to another by a cheapest path; every tie counts as possible, and any robot may be
    delayed at any time. Three kinds of jam are sought: robots that wait for each other in a circle, an idle robot on
    another's route, and idle robots that leave no path at all.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    robots
        A fleet size to give a verdict for.
    rules
        True for `Layout.rules`, a `Rules`, or None for none. Robots never rotate.
    orders
        Particular trips, in place of all trips between stations: a `Scenario`, pairs (start, goal), or rows
        (name, start, goal). Rows with one name follow each other, and goals may be shared.
    controller
        ``"fixed-routes"`` meets all three jams, ``"rerouting"`` only the last, and ``"planner"`` only the capacity.
        The default is ``"rerouting"`` for Open-RMF files, and ``"fixed-routes"`` for the rest.

    Returns
    -------
    AuditResult
        A `Hazard` for each kind of jam, the largest fleet that is proved safe, and the verdict.

    Notes
    -----
    Safe is said only below a proved lower bound, and not safe only with an example that a separate checker has
    replayed. Between the two the verdict is None. The time is that of Dijkstra's algorithm from each station or order,
    and of searches whose work is capped. docs/audit.md has the model and the proofs.

    References
    ----------
    Okumura, Bonnet, Tamura and Défago, *Offline Time-Independent Multi-Agent Path Planning*, 2022.
    Čáp, Vokřínek and Kleiner, *Complete Decentralized Method for On-Line Multi-Robot Trajectory Planning in Well-formed
    Infrastructures*, 2015.

    Examples
    --------
    >>> ring = Layout.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], directed=True)
    >>> result = audit(ring, 3, rules=Rules(parking=()))
    >>> result.safe, result.limit, result.deadlock.robots
    (True, 3, 4)
    >>> jam = audit(ring, orders=[("slow", 0, 3), ("quick", 1, 2)]).in_the_way.example
    >>> jam.names, jam.at
    (('quick', 'slow'), (2, 1))
    """
    return assess(*checked_arguments(graph, robots, rules, orders, controller))


def checked_arguments(
    graph: Graph, robots: int | None, rules: Rules | bool | None, orders: Any, controller: str | None
) -> tuple[RuleSet, int | None, Orders | None, str]:
    """Those of `audit`, as `assess` takes them."""
    layout = Layout.from_graph(graph)
    if controller is None:
        controller = "rerouting" if inner.site(layout).native_format.startswith("rmf") else "fixed-routes"
    if not isinstance(controller, str) or controller not in HAZARDS_MET:
        raise InputError(f"the controllers are {listed(list(HAZARDS_MET))}, not {quoted(controller)}")
    robots = None if robots is None else fleet_size(layout, robots)
    rule_set = RuleSet.of(layout, rules) or RuleSet(layout, Rules())
    checked = None if orders is None else checked_orders(rule_set, orders)
    if checked and robots not in (None, len(checked.names)):
        raise InputError(
            f"the orders are for {counted(len(checked.names), 'robot')}, not {robots:,}; leave out the number"
        )
    return rule_set, robots, checked, controller
