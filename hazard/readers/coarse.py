"""Coarse cells in a file that is read at its finest cell size.

Nested meshes, such as 10 m in town and 50 m around it, are often published as one list of centres. Left as
they are, the coarse cells would be specks among blanks, and those blanks could be taken for dry.
"""

from __future__ import annotations

import numpy as np

from core.arrays import Bools, Ints
from hazard.grid import BLOCK_SIDE, GridLayer, block_key

LISTED = "listed"  # a band that is true for each cell that the file has a row for

_SIDES = range(3, 29, 2)  # in fine cells; with an even side the centres lie on no common grid
_LEAST_SHARE_IN_FOURS = 0.25  # by chance, specks at a flood's edge form far fewer
_FOURS_CHECKED = 20


def lonely_cells(listed: GridLayer) -> tuple[Ints, Ints]:
    """The columns and rows of the cells that share no edge with another."""
    present = listed.bands[LISTED].astype(bool, copy=False).reshape(-1, BLOCK_SIDE, BLOCK_SIDE)
    alone = present.copy()
    alone[:, 1:] &= ~present[:, :-1]
    alone[:, :-1] &= ~present[:, 1:]
    alone[:, :, 1:] &= ~present[:, :, :-1]
    alone[:, :, :-1] &= ~present[:, :, 1:]
    column, row = listed.position_of(np.flatnonzero(alone))
    for across, up in ((1, 0), (-1, 0), (0, 1), (0, -1)):  # over the blocks' borders
        apart = listed.values_at(LISTED, column + across, row + up) != 1
        column, row = column[apart], row[apart]
    return column, row


def sides_of(listed: GridLayer, column: Ints, row: Ints) -> Ints:
    """The side of each lonely cell, in fine cells: 1 unless it is in step with a coarser mesh."""
    sides, settled = np.ones(len(row), dtype=np.int64), np.zeros(len(row), dtype=bool)
    keys = np.sort(block_key(column, row))

    def has_neighbour(across: int, up: int) -> Bools:
        wanted = block_key(column + across, row + up)
        return np.asarray(keys[np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)] == wanted)

    for side in _SIDES:
        starts_four = ~settled & has_neighbour(side, 0) & has_neighbour(0, side) & has_neighbour(side, side)
        phase = column % side * side + row % side
        for own in np.unique(phase[starts_four]):
            in_step = ~settled & (phase == own)
            first = np.flatnonzero(starts_four & in_step)
            if 4 * len(first) >= _LEAST_SHARE_IN_FOURS * in_step.sum() and any(
                _holds_only_four(listed, column[place], row[place], side) for place in first[:_FOURS_CHECKED]
            ):
                sides[in_step] = side
                for across, up in ((side, 0), (-side, 0), (0, side), (0, -side)):
                    settled |= in_step & has_neighbour(across, up)  # the rest may be coarser still
    return sides


def _holds_only_four(listed: GridLayer, column: int, row: int, side: int) -> bool:
    across, up = np.indices((2 * side, 2 * side)).reshape(2, -1) - side // 2
    return bool((listed.values_at(LISTED, column + across, row + up) == 1).sum() == 4)


def fine_cells(column: Ints, row: Ints, sides: Ints) -> tuple[Ints, Ints, Ints]:
    """The fine cells that coarse ones cover: the place of each one's coarse cell, its column and its row."""
    counts = sides**2
    owner = np.repeat(np.arange(len(sides)), counts)
    up, across = np.divmod(np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner], sides[owner])
    half = sides[owner] // 2
    return owner, column[owner] + across - half, row[owner] + up - half
