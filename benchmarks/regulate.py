"""The largest fleets that `regulate` reaches on public sites, what its cures cost, and how it scales."""

from __future__ import annotations

import time
from dataclasses import replace

from harness import DATA, Rows, print_table

import unjam
from unjam._floor_plans import warehouse

SITES = [
    *((f"rmf_building/{name}.building.yaml", graph) for name, graph in [("office", 0), ("campus", 0)]),
    *(("rmf_building/airport_terminal.building.yaml", graph) for graph in (0, 1, 2, 4)),
    *(("rmf_building/clinic.building.yaml", graph) for graph in (0, 1)),
    *(("rmf_building/hotel.building.yaml", graph) for graph in (0, 1, 2)),
    *((f"rmf_nav/{name}.yaml", None) for name in ("office_nav", "multikind_1", "tb3_world_0")),
    *((f"opentcs/{name}.xml", None) for name in ("Demo-01_v7", "aodon_g2", "labmodel", "nena_turtlebot3", "zhaoqin")),
    *((f"nav2_geojson/{name}_graph.geojson", None) for name in ("aws", "depot", "sample", "turtlebot3", "warehouse")),
    ("lif/lifreader_example2.json", None),
]
# The best of four seconds of random one-way lanes, with a mutex on what stayed two-way: the fleet and the detour.
# The last number is a limit on the detour to try as well.
AT_RANDOM = [
    ("rmf_building/office.building.yaml", 0, 12, 1.97, 1.6),
    ("rmf_building/airport_terminal.building.yaml", 2, 5, 1.78, 1.3),
    ("rmf_building/campus.building.yaml", 0, 45, 1.27, 1),
    ("nav2_geojson/depot_graph.geojson", None, 15, 1.78, 1.75),
]


def site(name: str, graph: int | None) -> tuple[str, unjam.Layout]:
    title = name.partition("/")[2].partition(".")[0] + ("" if graph is None else f", graph {graph}")
    return title, unjam.largest_part(unjam.load(DATA / name, graph))


def never_idle(layout: unjam.Layout, robots: int, **options: float | None) -> unjam.RegulateResult:
    rules = replace(layout.rules, parking=())
    return unjam.regulate(layout, robots, rules=rules, controller="fixed-routes", **options)


def costs(result: unjam.RegulateResult) -> list[object]:
    if not result.found:
        return ["-"] * 3
    return [f"{result.mutex_vertices} in {len(result.mutexes)}", len(result.one_way), f"{result.detour:.4f}"]


def against_random_lanes() -> Rows:
    for name, graph, robots, detour, limit in AT_RANDOM:
        title, layout = site(name, graph)
        for max_detour in (None, limit):
            began = time.process_time()
            result = never_idle(layout, robots, max_detour=max_detour)
            yield title, robots, detour, max_detour or "", *costs(result), f"{time.process_time() - began:.1f}"


def largest_fleets() -> Rows:
    """Asking for a robot on every vertex makes the search go as far as it can."""
    for name, graph in SITES:
        title, layout = site(name, graph)
        most = never_idle(layout, len(layout))
        idle = unjam.regulate(layout, len(most.before.stations), controller="rerouting", time_limit=4)
        proved = "*" if most.fleet_at_most == most.largest_fleet else ""
        fleets = f"{most.before.limit}", f"{most.largest_fleet}{proved}"
        cure = costs(never_idle(layout, most.largest_fleet))
        yield title, len(layout), len(most.before.stations), *fleets, *cure, idle.before.limit, idle.largest_fleet


def growth() -> Rows:
    for racks in (3, 10, 30):
        layout = unjam.Layout.from_graph(warehouse(racks, racks, 10, 1, 0, 0))
        began = time.process_time()
        result = never_idle(layout, 20)
        yield len(layout), result.largest_fleet, *costs(result), f"{time.process_time() - began:.1f}"


if __name__ == "__main__":
    COSTS = ["vertices in mutexes", "one-way lanes", "detour"]
    if DATA.is_dir():
        QUESTION = ["site", "robots", "at random", "limit"]
        print_table("Against random lanes", [*QUESTION, *COSTS, "CPU s"], against_random_lanes())
        FLEETS = ["as it is", "cured", *COSTS, "rerouting, as it is", "cured"]
        print_table("Largest fleets", ["site", "vertices", "stations", *FLEETS], largest_fleets())
    print_table("Warehouses, for 20 robots", ["cells", "safe for", *COSTS, "CPU s"], growth())
