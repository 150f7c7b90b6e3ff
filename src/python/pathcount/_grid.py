"""Range updates and queries on grids. A range (lo, hi) leaves out hi."""

from collections.abc import Iterable
from typing import NoReturn, TypeAlias

from . import _core
from ._numbers import int64, int64_buffer, int64_rows, options

#: One (lo, hi) for each dimension.
Box: TypeAlias = Iterable[Iterable[int]]

# In the order of the compiled module's codes.
_OPERATIONS = ("add", "set", "chmin", "chmax", "sum", "max", "min")


def _codes(operations: Iterable[str]) -> list[int]:
    names = list(operations)
    for name in names:
        if name not in _OPERATIONS:
            raise ValueError(f"an operation is one of {', '.join(_OPERATIONS)}, not {name!r}")
    return [_OPERATIONS.index(name) for name in names]


class Grid:
    """Cells that all start at 0, with updates and queries on boxes.

    There are 1 to 6 `sides`. Sides and values are at most 10**18 in size. Naming only the
    `operations` that will occur allows faster solvers; `method` names one, as the command does.
    Over n operations in d dimensions each takes at most about n**(d-1) time, and usually far less.
    An operation that fails changes no value. Threads may share a grid, but take turns.
    """

    def __init__(self, sides: Iterable[int], *, operations: Iterable[str] = _OPERATIONS,
                 method: str = "auto", threads: int = 0, memory: int = 0) -> None:
        self._core = _core.Grid(int64_buffer(sides, "sides"), 0, _codes(operations),
                                options(method, threads, memory))

    @classmethod
    def on_points(cls, points: Iterable[Iterable[int]], *, operations: Iterable[str] = _OPERATIONS,
                  method: str = "auto", threads: int = 0, memory: int = 0) -> "Grid":
        """A grid in which only `points`, one a row, hold values. An operation on p points takes
        O(p**(1 - 1/d)) time."""
        coordinates, dimensions = int64_rows(points, "points")
        if dimensions == 0:
            raise ValueError("there must be at least one point")
        grid = cls.__new__(cls)
        grid._core = _core.Grid(coordinates, dimensions, _codes(operations),
                                options(method, threads, memory))
        return grid

    def __copy__(self) -> NoReturn:
        raise TypeError("a Grid cannot be copied")

    @property
    def bounds(self) -> list[tuple[int, int]]:
        """The whole grid, or the smallest box around the points."""
        ends = iter(self._core.bounds().tolist())
        return list(zip(ends, ends))

    def add(self, box: Box, amount: int) -> None:
        self._apply("add", box, amount)

    def set(self, box: Box, value: int) -> None:
        self._apply("set", box, value)

    def chmin(self, box: Box, ceiling: int) -> None:
        """Lowers each value that is above `ceiling` to it."""
        self._apply("chmin", box, ceiling)

    def chmax(self, box: Box, floor: int) -> None:
        """Raises each value that is below `floor` to it."""
        self._apply("chmax", box, floor)

    def sum(self, box: Box) -> int:
        return self._apply("sum", box) or 0

    def max(self, box: Box) -> int | None:
        """None if the box has no cell."""
        return self._apply("max", box)

    def min(self, box: Box) -> int | None:
        """None if the box has no cell."""
        return self._apply("min", box)

    def _apply(self, operation: str, box: Box, constant: int = 0) -> int | None:
        ends, _ = int64_rows(box, "a box's ranges", 2)
        return self._core.apply(_OPERATIONS.index(operation), ends, int64(constant, "values"))
