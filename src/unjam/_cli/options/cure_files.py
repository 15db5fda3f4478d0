"""``unjam regulate -o``: the cured site is written, read back and audited before it is put in place."""

from __future__ import annotations

import argparse
import os
import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from unjam._cli.options import inputs
from unjam._errors import InputError
from unjam._files import same_file
from unjam._formats.editing.changes import Changes
from unjam._formats.editing.write_back import keeps_format, write_back
from unjam._formats.layouts.load import load
from unjam._formats.layouts.save import encode
from unjam._formats.rules.load import load_rules
from unjam._formats.rules.writing import as_document, as_yaml, rules_path, write_with_rules
from unjam._formats.scenarios.orders import load_orders
from unjam._graph import inner
from unjam._graph.layout import Layout, coordinate_array
from unjam._graph.rules import Rules
from unjam._rules.rule_set import RuleSet
from unjam._traffic.audit import audit
from unjam._traffic.cures.regulate import regulate
from unjam._traffic.cures.result import RegulateResult

MOST_ROUNDS = 3


class _NotSafe(InputError):
    def __init__(self, question: dict[str, Any], path: str) -> None:
        super().__init__("was not written, since it does not pass the audit when read back", path)
        self.question = question


class Written(NamedTuple):
    # The cure as it was written.
    result: RegulateResult
    files: list[str]
    notes: list[str]
    # It audits the files as they were audited before they were put in place.
    command: str


def check_output(args: argparse.Namespace, layout: Layout) -> None:
    """Before the search, so that none of its time is lost."""
    if not args.overwrite:
        remedy = "choose another name, or add --overwrite"
        inputs.refuse_input_as_output(args, args.orders, remedy=remedy)
        for path in args.rules_file or ():
            if same_file(path, rules_path(Path(args.output))):
                raise InputError(f"is an input of this command, and the output's rules would go there; {remedy}", path)
    if not Path(args.output).parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", args.output)
    if not keeps_format(layout, args.output):
        encode(layout, args.output)


def write(args: argparse.Namespace, layout: Layout, rules: Rules, result: RegulateResult) -> Written:
    is_edited, beside = keeps_format(layout, args.output), rules_path(Path(args.output))
    notes: list[str] = []
    if is_edited:
        before = _stamp(beside)
        result, notes = _edit(args, layout, rules, result)
        has_rules_file = _stamp(beside) != before
    elif has_rules_file := _save(args, result):
        notes = [f"{args.output} cannot hold rules, so they are in {beside}"]
    files = [args.output, os.fspath(beside)] if has_rules_file else [args.output]
    return Written(result, files, notes, _audit_command(args, result, files, is_edited))


def _edit(
    args: argparse.Namespace, layout: Layout, rules: Rules, result: RegulateResult
) -> tuple[RegulateResult, list[str]]:
    """A change can mean more in the file than it did in the search: in openTCS, a block claims its members' envelopes.

    If the site that is read back jams because of that, it is cured in its turn.
    """
    for _ in range(MOST_ROUNDS):
        assert result.layout is not None
        # With orders, a goal that is no station may be a parking place, which the file's rules would not tell.
        in_force = replace(rules, parking=result.layout.rules.parking) if args.orders and result.no_parking else rules
        changes = Changes(one_way=result.one_way, mutexes=result.mutexes, no_parking=result.no_parking)
        options = {"fleet": args.fleet, "encoding": args.encoding, "check": partial(_confirm, args, result)}
        try:
            return result, list(write_back(args.layout, layout, changes, args.output, rules=in_force, **options))
        except _NotSafe as refusal:
            left = args.max_detour and max(args.max_detour / (result.detour or 1), 1)
            more = regulate(**refusal.question, max_detour=left, time_limit=args.time_limit / 10, seed=args.seed)
        if not more.found:
            break
        result = _both(result, more)
    cause = "in the file the changes bring more rules with them, such as the envelopes of a block's members"
    raise InputError(f"was not written: {cause}, and with those no cure was found; try a smaller fleet", args.output)


def _both(first: RegulateResult, second: RegulateResult) -> RegulateResult:
    mutexes = (*first.mutexes, *second.mutexes)
    return replace(
        second,
        before=first.before,
        one_way=(*first.one_way, *second.one_way),
        mutexes=mutexes,
        no_parking=(*first.no_parking, *second.no_parking),
        mutex_vertices=len({vertex for mutex in mutexes for vertex in mutex}),
        detour=(first.detour or 1) * (second.detour or 1),
        max_detour=first.max_detour,
        minimal=False,
        optimal=False,
        fleet_at_most=first.fleet_at_most,
        bound_by=first.bound_by,
        timed_out=first.timed_out,
    )


def _confirm(args: argparse.Namespace, result: RegulateResult, written: Layout, rules: Rules) -> None:
    orders = None
    if args.orders is not None:
        orders = load_orders(args.orders, written, first=args.first, encoding=args.encoding, rules=rules)
    question: dict[str, Any] = {"graph": written, "robots": result.robots, "rules": rules, "orders": orders}
    question["controller"] = result.controller
    if not audit(**question).safe:
        raise _NotSafe(question, args.output)


def _save(args: argparse.Namespace, result: RegulateResult) -> bool:
    """In one of our own formats. Returns whether the rules went into a file beside it."""
    assert result.layout is not None
    cured, path = result.layout, args.output
    content, suffix, rules = encode(cured, path), Path(path).suffix.lower(), cured.rules
    beside = None
    if suffix not in (".json", ".graphml"):
        if suffix != ".map" and inner.grid(cured) is None and inner.cached(cured, coordinate_array) is not None:
            if rules.radius:
                raise InputError("has no coordinates, which the radius needs; write a .json file instead", path)
            # Routes depend on lengths, which an edge list does not show.
            lanes = inner.named_pairs(cured, inner.arcs(cured).pairs())
            rules = replace(rules, lane_lengths=dict(zip(lanes, RuleSet(cured, rules).lengths.tolist(), strict=True)))
        beside = None if rules == Rules() else as_yaml(as_document(rules))
    with TemporaryDirectory(prefix="unjam-") as folder:
        scratch = Path(folder) / f"site{suffix}"
        scratch_rules = write_with_rules(scratch, content, beside)
        written = load(scratch)
        _confirm(args, result, written, written.rules if scratch_rules is None else load_rules(scratch_rules, written))
    return write_with_rules(path, content, beside) is not None


def _stamp(path: Path) -> tuple[int, int] | None:
    """Differs once the file has been replaced."""
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def _audit_command(args: argparse.Namespace, result: RegulateResult, files: list[str], is_edited: bool) -> str:
    def path(name: str) -> str:
        return f"./{name}" if name.startswith("-") else name

    words = ["unjam", "audit", path(files[0]), *([path(args.orders)] if args.orders else ["-p", str(result.robots)])]
    options = {"-n": args.first, "--controller": result.controller}
    if len(files) > 1:
        options["--rules-file"] = path(files[1])
    if is_edited:
        options |= {"--fleet": args.fleet, "--format": args.format}
    if is_edited or args.orders:
        options["--encoding"] = args.encoding
    words += [word for option, value in options.items() if value is not None for word in (option, str(value))]
    flags = {"--largest": args.largest, "--two-way": args.two_way} if is_edited else {}
    return shlex.join([*words, *(flag for flag, is_set in flags.items() if is_set)])
