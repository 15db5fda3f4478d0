"""From the stands of a jam to a checked Example."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from unjam._traffic.budget import Budget, HasSeconds
from unjam._traffic.examples.exploring import Exploration
from unjam._traffic.examples.itineraries import Itineraries, Schedule, State
from unjam._traffic.examples.replay import Replay
from unjam._traffic.examples.run import NoRun, Run
from unjam._traffic.examples.steering import steer
from unjam._traffic.examples.unwinding import unwind
from unjam._traffic.results import Example
from unjam._traffic.routes.routes import each_trip
from unjam._traffic.waits.stands import Stand, Stands

# No one attempt may use up a whole budget, since another place may be easier.
SHARE_OF_ONE_ATTEMPT = 0.4


class Jam(NamedTuple):
    # For each robot, stands with one stance, of which any will do.
    choices: list[list[Stand]]
    # Where the last robot is bound, if it is cut off.
    goal: int | None = None


class Finder:
    """Robots keep to the routes of `stands`. Once time is up, what is not settled stays undecided."""

    def __init__(self, stands: Stands, replay: Replay, has_seconds: HasSeconds) -> None:
        self.stands, self.replay, self.has_seconds = stands, replay, has_seconds
        orders = stands.routes.orders
        self.has_orders = orders is not None
        self._itineraries = None if orders is None else Itineraries(stands, orders)
        self._explored: dict[tuple[int, ...], Exploration] = {}

    def find(self, hazard: str, jam: Jam, budget: Budget, thorough: bool) -> Example | NoRun:
        """Unless `thorough`, the states of robots with orders are not enumerated."""
        choices, goal = jam
        run: Run | NoRun = NoRun.IMPOSSIBLE
        with budget.part(SHARE_OF_ONE_ATTEMPT) as part:
            if all(choices) and self._itineraries is None:
                run = unwind(
                    self.stands, choices, part, choices[0][0].stance.vertex if hazard == "in_the_way" else None
                )
            elif all(choices) and self._itineraries:
                run = self._with_orders(self._itineraries, choices, part, thorough)
        if isinstance(run, NoRun):
            return run if self.stands.is_complete else NoRun.UNDECIDED
        if goal is not None:
            route = self.stands.network.route(choices[-1][0].stance.vertex, goal)
            run.wants[-1] = route[1]
            if not self.has_orders:
                run.routes[-1] = [route]
        example = run.named(self.stands.network.rule_set.layout, tuple(self._causes(jam, run)))
        work = self.replay.work
        is_sound = self.replay.confirms(hazard, example)
        budget.spend(self.replay.work - work)
        # The searches forget a route's past, so they may double back among lanes of no length.
        return example if is_sound else NoRun.UNDECIDED

    def _causes(self, jam: Jam, run: Run) -> Iterator[str]:
        holding, stances = self.stands.holding, [each[0].stance for each in jam.choices]
        for robot, (each, wanted) in enumerate(zip(jam.choices, run.wants, strict=True)):
            steps = (stand.step for stand in each if stand.step and stand.step.route[-1] == wanted)
            needs = next((step.needs for step in steps), frozenset[int]())
            ahead = stances[(robot + 1) % len(stances)]
            if jam.goal is not None and wanted is not None:
                # A robot that is cut off may be kept out by anything that the idle one holds.
                needs = holding.bars(ahead) - {ahead.vertex} if len(stances) == 2 else needs
            shared = needs & holding.bars(ahead)
            if not shared or ahead.vertex in shared:
                yield ""
            else:
                what = holding.describe(max(shared))
                yield what if max(shared) >= self.stands.network.size else f"a tail over {what}"

    def _with_orders(
        self, itineraries: Itineraries, choices: list[list[Stand]], budget: Budget, thorough: bool
    ) -> Run | NoRun:
        outcome = NoRun.IMPOSSIBLE
        for targets in _castings(itineraries, choices, budget):
            with budget.part(SHARE_OF_ONE_ATTEMPT) as part:
                schedule: Schedule | NoRun | None = steer(itineraries, targets, part)
            if schedule is None:
                schedule = self._explore(itineraries, targets, budget) if thorough else NoRun.UNDECIDED
            if not isinstance(schedule, NoRun):
                return itineraries.run(list(targets), choices, schedule)
            if schedule is NoRun.UNDECIDED:
                outcome = schedule
        return outcome if budget else NoRun.UNDECIDED

    def _explore(self, itineraries: Itineraries, targets: dict[int, set[State]], budget: Budget) -> Schedule | NoRun:
        """First the robots of the jam alone, since what they cannot do alone they cannot do in company."""
        alone = self._exploration(itineraries, sorted(targets), budget)
        if alone.schedule(targets) is None:
            return NoRun.IMPOSSIBLE if alone.is_complete else NoRun.UNDECIDED
        if (company := itineraries.company(list(targets), budget)) is None:
            return NoRun.UNDECIDED
        together = self._exploration(itineraries, company, budget)
        if (schedule := together.schedule(targets)) is None:
            return NoRun.IMPOSSIBLE if together.is_complete else NoRun.UNDECIDED
        return schedule

    def _exploration(self, itineraries: Itineraries, robots: list[int], budget: Budget) -> Exploration:
        if tuple(robots) not in self._explored:
            self._explored[tuple(robots)] = Exploration(itineraries, robots, budget)
        return self._explored[tuple(robots)]


def _castings(itineraries: Itineraries, choices: list[list[Stand]], budget: Budget) -> Iterator[dict[int, set[State]]]:
    """Each way to give the stands to different robots, with the states in which a robot fills its own."""
    options: list[dict[int, set[State]]] = []
    for each in choices:
        options.append(defaultdict(set))
        for stand in each:
            for trip in each_trip(stand.trips):
                options[-1][itineraries.orders.trips[trip].robot].add(State(trip, stand.stance))
        budget.spend(2 * len(options[-1]))
    if len(set().union(*options)) < len(options):
        return
    cast: list[int] = []
    branches = [iter(options[0])]
    while branches and budget.spend(2):
        robot = next((robot for robot in branches[-1] if robot not in cast), None)
        if robot is None:
            del branches[-1], cast[-1:]
        elif len(cast) + 1 == len(options):
            yield {each: states[each] for each, states in zip([*cast, robot], options, strict=True)}
        else:
            cast.append(robot)
            branches.append(iter(options[len(cast)]))
