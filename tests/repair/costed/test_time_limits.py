import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from one_way_layouts import loop_with_bypasses, thin_tree

import unjam
from unjam._deadline import NEVER, Deadline
from unjam._floor_plans import maze
from unjam._repair.costed import highs

# Takes HiGHS far longer than any test: the smallest set of 600 items that meets 6,000 random triples.
HARD_PROGRAM = """
import numpy as np
from unjam._repair.costed.highs import Program
columns = np.argsort(np.random.default_rng(0).random((6000, 600)))[:, :3].astype(np.int32).ravel()
program = Program(np.ones(600), np.arange(0, 18000, 3, dtype=np.int32), columns, np.ones(18000), np.ones(6000))
"""
# The command, with that in place of its own programs. It prints the child's number once that has been started.
COMMAND = f"""{HARD_PROGRAM}
import sys
from unjam._cli import main
from unjam._repair.costed import highs
solve, ask = highs.Solver.solve, highs.Solver._ask
highs.Solver.solve = lambda self, _, deadline: solve(self, program, deadline)
highs.Solver._ask = lambda self, child, *more: print(child.pid, flush=True) or ask(self, child, *more)
sys.exit(main(["augment", "examples/warehouse.map", "-p", "175", "--max-length", "2", "--time-limit", "600"]))
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def cpu_seconds():
    """Of this process and its children. A loaded machine makes it less than the time that passes, never more."""
    return sum(os.times()[:4])


def seconds_used_by(pid):
    """None once the process has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return None
    return None if fields[0] == "Z" else int(fields[11]) / os.sysconf("SC_CLK_TCK")


@pytest.mark.parametrize(
    ("holes", "options"),
    [(3, {"max_length": 3}), (1, {"max_length": 3, "rotations": False}), (3, {"open_cells": True})],
)
def test_a_large_maze_keeps_the_time_limit(holes, options):
    layout = unjam.Layout.from_graph(maze(321, 321, 0, seed=0))
    began = cpu_seconds()
    result = unjam.augment(layout, len(layout) - holes, time_limit=1.5, **options)
    assert cpu_seconds() - began < 3
    assert result.repairable is not False


@pytest.mark.parametrize("has_candidates", [False, True])
@pytest.mark.parametrize(("build", "size"), [(thin_tree, 20_000), (loop_with_bypasses, 7_000)])
def test_a_large_full_layout_with_one_way_lanes_keeps_the_time_limit(build, size, has_candidates):
    layout = unjam.Layout.from_graph(build(size))
    near = [(vertex, vertex - step, step) for step in (3, 8) for vertex in range(step, len(layout))]
    began = cpu_seconds()
    result = unjam.augment(layout, len(layout), candidates=near if has_candidates else None, time_limit=1)
    assert cpu_seconds() - began < 2.5
    assert result.repairable is not False


def test_the_first_repair_of_a_large_maze_is_near_the_best(monkeypatch):
    monkeypatch.setattr(highs.Solver, "solve", lambda *_: highs.Outcome(None, 0, is_final=False))
    layout = unjam.Layout.from_graph(maze(321, 321, 0, seed=0))
    result = unjam.augment(layout, len(layout) - 3, max_length=3, time_limit=None)
    # With the solver, 1,285 is proved to be the fewest.
    assert 1285 <= result.cost <= 1320
    assert not result.optimal


@pytest.mark.parametrize("options", [{"max_length": 3}, {"open_cells": True}])
def test_a_large_layout_with_no_time_is_undecided(monkeypatch, options):
    monkeypatch.setattr("unjam._repair.common.goal._GRACE", 0)
    layout = unjam.Layout.from_graph(np.random.default_rng(0).random((201, 201)) < 0.6)
    result = unjam.augment(layout, len(layout) - 3, time_limit=0, **options)
    assert (result.repairable, result.optimal, result.layout) == (None, False, None)
    assert "time ran out" in result.reason


def test_the_child_process_gives_the_same_answers(monkeypatch):
    layout = unjam.Layout.from_graph(maze(21, 21, 0, seed=0))
    here = unjam.augment(layout, len(layout) - 3, max_length=2, time_limit=None)
    monkeypatch.setattr(highs, "_MOST_ENTRIES_HERE", 0)
    there = unjam.augment(layout, len(layout) - 3, max_length=2, time_limit=None)
    monkeypatch.setattr(sys, "executable", "")
    without_python = unjam.augment(layout, len(layout) - 3, max_length=2, time_limit=None)
    assert here.optimal
    assert here == there == without_python


@pytest.mark.parametrize(("child", "deadline"), [("import time; time.sleep(600)", 0.2), ("pass", None)])
def test_a_solver_that_hangs_is_killed_and_one_that_dies_is_an_error(monkeypatch, child, deadline):
    monkeypatch.setattr(highs, "_MOST_ENTRIES_HERE", 0)
    monkeypatch.setattr(highs, "_CHILD", child)
    program, solver = highs.Program(np.ones(1), *np.zeros((2, 1), np.int32), np.ones(1), np.ones(1)), highs.Solver()
    if deadline is None:
        with pytest.raises(unjam.UnjamError, match="without an answer"):
            solver.solve(program, NEVER)
    else:
        assert solver.solve(program, Deadline.after(deadline)) == (None, 0, False)
    assert solver._child is None


@on_linux
@pytest.mark.parametrize(("sent", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_signal_stops_highs_in_the_middle_of_a_solve(sent, status):
    command = [sys.executable, "-c", COMMAND]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        try:
            child = int(process.stdout.readline())
            while seconds_used_by(child) < 0.8:
                time.sleep(0.05)
            process.send_signal(getattr(signal, sent))
            while (used := seconds_used_by(child)) is not None:
                assert used < 3
                time.sleep(0.02)
            assert process.wait(60) == status
        finally:
            process.kill()
