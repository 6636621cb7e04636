"""Coarse cells in a file that is read at its finest cell size.

Nested meshes, such as 10 m in town and 50 m around it, are often published as one list of centres. Left as
they are, the coarse cells would be specks among blanks, and those blanks could be taken for dry.
"""

from __future__ import annotations

import numpy as np

from core.arrays import Bools, Ints
from hazard.layers.grid import BLOCK_SIDE, GridLayer, block_key, block_position
from hazard.readers.limits import MAX_COARSE_SIDE

LISTED = "listed"  # a band that is true for each cell that the file has a row for

_SIDES = range(
    3, MAX_COARSE_SIDE + 1, 2
)  # in fine cells; with an even side the centres lie on no common grid
_LEAST_SHARE_IN_FOURS = 0.25  # by chance, specks at a flood's edge form far fewer
_FOURS_CHECKED = 20
_SQUARES_AT_A_TIME = 1000


def lonely_cells(listed: GridLayer) -> tuple[Ints, Ints]:
    """The columns and rows of the cells that share no edge with another, row by row."""
    present = listed.bands[LISTED].astype(bool, copy=False).reshape(-1, BLOCK_SIDE, BLOCK_SIDE)
    alone = present.copy()
    alone[:, 1:] &= ~present[:, :-1]
    alone[:, :-1] &= ~present[:, 1:]
    alone[:, :, 1:] &= ~present[:, :, :-1]
    alone[:, :, :-1] &= ~present[:, :, 1:]
    column, row = listed.position_of(np.flatnonzero(alone))
    apart = np.ones(len(row), dtype=bool)
    for across, up in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        place = (column + across if across else row + up) % BLOCK_SIDE
        over = np.flatnonzero(place == (0 if across + up > 0 else BLOCK_SIDE - 1))  # a block's border
        apart[over] &= listed.values_at(LISTED, column[over] + across, row[over] + up) != 1
    keys = np.sort(block_key(column[apart], row[apart]))
    return block_position(keys)


def sides_of(listed: GridLayer, column: Ints, row: Ints) -> tuple[Ints, Bools]:
    """The side of each of `lonely_cells`, in fine cells: 1 unless it is in step with a coarser mesh.

    Also whether a neighbour of the same size settles it.
    """
    sides, settled = np.ones(len(row), dtype=np.int64), np.zeros(len(row), dtype=bool)
    keys = block_key(column, row)

    def with_neighbour(places: Ints, across: int, up: int) -> Ints:
        wanted = block_key(column[places] + across, row[places] + up)
        return places[keys[np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)] == wanted]

    gaps = np.diff(keys)
    for side in _SIDES:
        fours = np.flatnonzero((gaps == side) & ~settled[:-1])  # each by its first cell
        fours = with_neighbour(with_neighbour(fours, 0, side), side, side)
        phases = column[fours] % side * side + row[fours] % side
        for phase in np.unique(phases):
            first = fours[phases == phase]
            if not any(_holds_only_four(listed, column[n], row[n], side) for n in first[:_FOURS_CHECKED]):
                continue
            in_step = np.flatnonzero(~settled & (column % side * side + row % side == phase))
            if 4 * len(first) >= _LEAST_SHARE_IN_FOURS * len(in_step):
                sides[in_step] = side
                for across, up in ((side, 0), (-side, 0), (0, side), (0, -side)):
                    settled[with_neighbour(in_step, across, up)] = True  # the rest may be coarser still
    return sides, settled


def sides_in_chains(listed: GridLayer, column: Ints, row: Ints) -> Ints:
    """For each of some `lonely_cells`, the widest step of a row or an L of three that it is in, or 1.

    Coarse cells along a narrow valley or a shore form such chains, and never a square of four.
    """
    keys, sides = block_key(column, row), np.ones(len(row), dtype=np.int64)
    for side in _SIDES if len(keys) else ():
        steps = block_key(side * np.array([1, -1, 0, 0]), side * np.array([0, 0, 1, -1]))
        wanted = np.add.outer(keys, steps)
        neighbours = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        is_there = keys[neighbours] == wanted
        middle = np.flatnonzero(is_there.sum(axis=1) >= 2)
        middle = middle[widest_fitting(listed, column[middle], row[middle], np.array([side])) == side]
        sides[middle] = sides[neighbours[middle][is_there[middle]]] = side
    return sides


def widest_fitting(listed: GridLayer, column: Ints, row: Ints, sides: Ints) -> Ints:
    """For each cell, the greatest of these sides at which it would cover no other cell's centre, or 1."""
    widest = np.ones(len(row), dtype=np.int64)
    for start in range(0, len(row), _SQUARES_AT_A_TIME):
        fitting = np.arange(start, min(start + _SQUARES_AT_A_TIME, len(row)))
        for side in np.sort(sides):
            owner, *covered = fine_cells(column[fitting], row[fitting], np.full(len(fitting), side))
            centres = np.bincount(owner[listed.values_at(LISTED, *covered) == 1], minlength=len(fitting))
            fitting = fitting[centres == 1]
            widest[fitting] = side
    return widest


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
