"""The paths of the depth-first forest that candidate lanes would close into cycles."""

from __future__ import annotations

import numpy as np

from unjam._analysis.structure.forest import Forest
from unjam._graph.arrays import AnyArray, Ints, distinct, int_rows, ints, ranges
from unjam._repair.common.tree_kernel import inherit
from unjam._repair.costed.cuts import paths_kernel

NO_APEX = -1


class TreePaths:
    """The path of a lane climbs from both of its `ends` to their lowest common ancestor, its `apex`. All are positions.

    ::

            apex
           /    \\          A lane between two parts has no apex, and its path climbs to the roots of both.
          o      end
         /      .
        end . .

    `counts` has the number of paths through each position. It takes no listing of them, so a caller can choose what
    it can afford to list.
    """

    def __init__(self, forest: Forest, lanes: Ints) -> None:
        self._forest = forest
        self.ends = ints(forest.position_of.take(lanes))
        self.apex = np.empty(len(lanes), np.int32)
        heaviest_child, chain_top = int_rows(2, len(forest))
        paths_kernel.find_apexes(
            forest.parent, forest.size, self.ends.reshape(-1), heaviest_child, chain_top, self.apex
        )

        # Summed over a subtree: 2 - 1 where its top is the apex, 2 - 2 for a path further down, 1 for one that leaves.
        count, apex = len(forest), self.apex[self.apex != NO_APEX]
        stops = np.concatenate([apex, forest.parent[apex]])
        marks = np.bincount(self.ends.reshape(-1), minlength=count) - np.bincount(stops[stops >= 0], minlength=count)
        before = np.concatenate([[0], np.cumsum(marks)])
        self.counts: AnyArray = before[np.arange(count) + forest.size] - before[:-1]

    def through(self, positions: AnyArray) -> tuple[AnyArray, AnyArray]:
        """Each meeting of a path with one of `positions`: the index of the position, and the row of the lane.

        The time is linear in the forest, the lanes and the meetings, however long the paths are.
        """
        parent, wanted = self._forest.parent, distinct(positions)
        if not len(wanted):
            return wanted, wanted
        wanted_above = np.full(len(parent), -1, np.int32)
        wanted_above[wanted] = wanted
        inherit(parent, wanted_above)
        first_slot = np.zeros(len(parent), np.int32)
        first_slot[wanted] = np.cumsum(self.counts[wanted]) - self.counts[wanted]
        rows = np.empty(self.counts[wanted].sum(), np.int32)
        paths_kernel.list_meetings(parent, wanted_above, self.ends.reshape(-1), self.apex, first_slot.copy(), rows)
        counts = self.counts[positions]
        return np.repeat(np.arange(len(positions)), counts), rows[ranges(first_slot[positions], counts)]
