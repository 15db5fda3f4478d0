"""``unjam regulate``: one-way lanes, mutexes and no-parking marks that cure a fleet's jams."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields

from unjam._cli.audit import add_traffic_arguments, read_traffic
from unjam._cli.printing import output
from unjam._errors import InputError
from unjam._graph.fleet import whole_number
from unjam._graph.names import Vertex
from unjam._graph.rules import Lane
from unjam._traffic.cures import wording
from unjam._traffic.cures.regulate import DEFAULT_TIME_LIMIT, regulate
from unjam._traffic.cures.result import RegulateResult
from unjam._wording import counted, listed, show

LINE_WIDTH = 100

EXAMPLES = """\
  unjam regulate plant.xml -p 4 -o cured.xml     cure the jams of 4 robots, in the file's own format
  unjam regulate plant.xml -p 12 --parking none  only deadlocks, for robots that are never idle
  unjam regulate plant.xml orders.csv            cure the jams of these trips
  unjam regulate site.building.yaml -p 8         for Open-RMF: where robots must not stay idle
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_traffic_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="write the cured site: in the input's format, or .json, .graphml, .csv")
    add("--overwrite", action="store_true", help="let -o replace a file that was read")
    add(
        "--max-detour",
        metavar="FACTOR",
        type=float,
        help="let routes become at most so many times as long on average, at the price of larger mutexes",
    )
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        help="when the search gives the best that it has (default: %(default)g)",
    )
    add("--seed", metavar="N", type=int, default=0, help="of the search's random choices (default: %(default)s)")
    add("--top", metavar="N", type=int, default=40, help="how many lines of each kind to list (default: %(default)s)")


def run(args: argparse.Namespace) -> int:
    top = whole_number(args.top, "--top", 0)
    if args.robots is None and args.orders is None:
        raise InputError("a cure is for a fleet size or for orders; give -p N, or a file of orders")
    layout, rules, orders = read_traffic(args)
    if args.output is not None:
        from unjam._cli.options import cure_files

        cure_files.check_output(args, layout)
    result = regulate(
        layout,
        args.robots,
        rules=rules,
        orders=orders,
        controller=args.controller,
        max_detour=args.max_detour,
        time_limit=args.time_limit,
        seed=args.seed,
    )
    written = None
    if args.output is not None and result.found:
        try:
            written = cure_files.write(args, layout, rules, result)
        except InputError:
            # The search is not lost with the file.
            output.say(*(() if args.json else _text(result, top)))
            raise
        result = written.result
    if args.json:
        _print_json(result, written.files if written else (), written.command if written else None)
    else:
        output.say(*_text(result, top))
    if written is not None:
        for note in written.notes:
            output.warn(note)
        if not args.json:
            output.say("", f"Wrote {listed(written.files)}, read back and audited. To audit again:")
            output.say(f"  {written.command}")
    elif args.output is not None:
        output.warn(f"{args.output} was not written, since no cure was found")
    elif result.mutexes and any(mutex.kind == "envelopes" for mutex in rules.mutexes):
        output.warn("in openTCS a block also claims its members' envelopes, which may call for more; -o sees to that")
    return output.status_of(result.found)


def _print_json(result: RegulateResult, files: Sequence[str], command: str | None) -> None:
    """The layout and the two audits are left out; `unjam audit --json` gives those."""
    answer = {field.name: getattr(result, field.name) for field in fields(result)}
    answer = {name: value for name, value in answer.items() if name not in ("layout", "before", "after")}
    answer["mutexes"] = [list(mutex) for mutex in result.mutexes]
    output.print_json(
        answer,
        parking=(result.after or result.before).parking,
        headline=result.headline,
        reason=result.reason,
        idling=result.idling,
        written=files,
        audit_command=command,
    )


def _text(result: RegulateResult, top: int) -> Iterator[str]:
    yield result.reason
    if not result.before.safe:
        yield from ("", f"Before: {result.before.reason}")
    lanes = [line for run in _runs(result.one_way) for line in _wrapped(run, " ->")]
    yield from _section("Make these lanes one-way:", lanes, top)
    mutexes = [line for mutex in result.mutexes for line in _wrapped(list(mutex), ",")]
    which = "each of these mutexes" if len(result.mutexes) > 1 else "this mutex"
    yield from _section(f"Let one robot at a time into {which}:", mutexes, top)
    yield from _section("Let no robot stay idle at:", _wrapped(result.no_parking, ","), top)
    if result.no_parking and result.after:
        yield from _section("That leaves these parking places:", _wrapped(result.after.parking, ","), top)
    if hints := wording.hints(result):
        yield from ("", *hints)
    if result.stranded:
        yield from ("", f"No route needs {listed(result.stranded)}, which robots can no longer both enter and leave.")
    if result.found and not result.minimal:
        yield from ("", "Not every change was tested for being needed; a longer --time-limit may drop some.")
    elif result.timed_out:
        yield from ("", "The time limit stopped the search; a longer --time-limit may do better.")
    elif result.found is None and result.controller == "fixed-routes":
        yield from ("", "A longer --time-limit, or another --seed, may reach more.")
    yield ""
    yield f"Idle robots: {result.idling}"
    yield f"Left out: {'; '.join((result.after or result.before).left_out)}."


def _section(title: str, lines: Sequence[str], top: int) -> Iterator[str]:
    if lines and top:
        yield from ("", title, *(f"  {line}" for line in lines[:top]))
        if len(lines) > top:
            yield f"  and {counted(len(lines) - top, 'more line')} (--top lists more)"


def _wrapped(vertices: Sequence[Vertex], joint: str) -> list[str]:
    """Lines after the first are indented, and no name is broken."""
    lines: list[str] = []
    for name in map(show, vertices):
        if not lines:
            lines.append(name)
        elif len(lines[-1]) + len(name) > LINE_WIDTH:
            lines[-1:] = [lines[-1] + joint, f"    {name}"]
        else:
            lines[-1] += f"{joint} {name}"
    return lines


def _runs(lanes: Sequence[Lane]) -> Iterator[list[Vertex]]:
    """The lanes, joined end to end wherever just one leads in and one out."""
    ways_in, ways_out = Counter(head for _, head in lanes), Counter(tail for tail, _ in lanes)
    onward = {tail: head for tail, head in lanes if ways_in[tail] == ways_out[tail] == 1}
    # Those that begin a run come first. What is left after them is rings.
    for tail, head in sorted(lanes, key=lambda lane: lane[0] in onward):
        if ways_in[tail] != 1 or ways_out[tail] != 1 or onward.pop(tail, None) is not None:
            run = [tail, head]
            while run[-1] in onward:
                run.append(onward.pop(run[-1]))
            yield run
