"""Range updates and queries on grids. A range (lo, hi) leaves out hi."""

from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn, TypeAlias, cast

from . import _core
from ._numbers import (Buffer, as_array, int64, int64_buffer, int64_rows, is_numpy, options,
                       require_sequence, warn_if_over_budget)

#: One (lo, hi) for each dimension.
Box: TypeAlias = Iterable[Iterable[int]]
#: A value, and the first cell that has it.
Extreme: TypeAlias = tuple[int, tuple[int, ...]]

# In the order of the compiled module's codes.
_OPERATIONS = ("add", "set", "chmin", "chmax", "sum", "max", "min", "argmax", "argmin")
_UPDATES = _OPERATIONS[:4]


def _codes(operations: Iterable[str]) -> list[int]:
    names = list(operations)
    for name in names:
        if name not in _OPERATIONS:
            raise ValueError(f"an operation is one of {', '.join(_OPERATIONS)}, not {name!r}")
    return [_OPERATIONS.index(name) for name in names]


def _bounds(sides: Iterable[int | Iterable[int]], inclusive: bool) -> Buffer:
    require_sequence(sides, "sides")
    ends = array("q")
    for side in sides:
        if isinstance(side, Iterable) and not isinstance(side, str):
            lo, hi = int64_rows([side], "sides", 2)[0]
            ends.extend([lo, int64(int(hi) + (inclusive and lo <= hi), "sides")])
        else:
            ends.extend([0, int64(side, "sides")])
    return ends


def _cells(values: Any) -> tuple[Buffer, tuple[int, ...]]:
    """Nested sequences or an array: its numbers, row by row, and its shape."""
    require_sequence(values, "values")
    values = as_array(values)
    if is_numpy(values):
        import numpy
        return int64_buffer(numpy.asarray(values).ravel(), "values"), values.shape
    items = list(values)
    if not any(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
        return int64_buffer(items, "values"), (len(items),)
    parts = [_cells(item) if isinstance(item, Iterable) else ([], ()) for item in items]
    if len({shape for _, shape in parts}) != 1:
        raise ValueError("the rows of values must all have one shape")
    return array("q", [value for part, _ in parts for value in part]), (len(parts), *parts[0][1])


class Grid:
    """Cells that all start at 0, with updates and queries on boxes.

    There are 1 to 6 `sides`, each a length or a range (lo, hi). With `inclusive`, the hi of every
    range is one of its cells. Sides and values are at most 10**18 in size. Naming only the
    `operations` that will occur allows faster solvers; `method` names one, as the command does.
    Over n operations in d dimensions each takes at most about n**(d-1) time, and usually far less.
    An operation that fails changes no value. Threads may share a grid, but take turns.
    """

    def __init__(self, sides: Iterable[int | Iterable[int]], *,
                 operations: Iterable[str] = _OPERATIONS, method: str = "auto", threads: int = 0,
                 memory: int = 0, inclusive: bool = False) -> None:
        self._options = options(method, threads, memory)
        self._core = _core.Grid(_bounds(sides, inclusive), 0, None, inclusive, _codes(operations),
                                self._options)

    @classmethod
    def from_values(cls, values: Iterable[Any], *, origin: Iterable[int] | None = None,
                    operations: Iterable[str] = _OPERATIONS, method: str = "auto",
                    threads: int = 0, memory: int = 0, inclusive: bool = False) -> "Grid":
        """A grid that starts as a copy of `values`, a NumPy array or nested lists. `origin` is the
        coordinates of its first cell, which are otherwise 0."""
        cells, shape = _cells(values)
        starts = [0] * len(shape) if origin is None else int64_buffer(origin, "origin").tolist()
        if len(starts) != len(shape):
            raise ValueError(f"origin must have {len(shape)} coordinates, not {len(starts)}")
        bounds = _bounds([(lo, lo + side) for lo, side in zip(starts, shape)], False)
        grid = cls.__new__(cls)
        grid._options = options(method, threads, memory)
        grid._core = _core.Grid(bounds, 0, cells, inclusive, _codes(operations),
                                grid._options)
        return grid

    @classmethod
    def on_points(cls, points: Iterable[Iterable[int]], *, operations: Iterable[str] = _OPERATIONS,
                  method: str = "auto", threads: int = 0, memory: int = 0,
                  inclusive: bool = False) -> "Grid":
        """A grid in which only `points`, one a row, hold values. An operation on p points takes
        O(p**(1 - 1/d)) time."""
        coordinates, dimensions = int64_rows(points, "points")
        if dimensions == 0:
            raise ValueError("there must be at least one point")
        grid = cls.__new__(cls)
        grid._options = options(method, threads, memory)
        grid._core = _core.Grid(coordinates, dimensions, None, inclusive, _codes(operations),
                                grid._options)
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
        return int(self._apply("sum", box))

    def max(self, box: Box) -> int | None:
        """None if the box has no cell."""
        return cast("int | None", self._apply("max", box))

    def min(self, box: Box) -> int | None:
        """None if the box has no cell."""
        return cast("int | None", self._apply("min", box))

    def argmax(self, box: Box) -> Extreme | None:
        """The maximum, and the lexicographically first cell that has it."""
        return cast("Extreme | None", self._apply("argmax", box))

    def argmin(self, box: Box) -> Extreme | None:
        """The minimum, and the lexicographically first cell that has it."""
        return cast("Extreme | None", self._apply("argmin", box))

    def run(self, operations: Iterable[Sequence[Any]]) -> list[Any]:
        """Does operations such as ("add", box, 5) and ("sum", box) in order, and returns the
        queries' answers. In one or two dimensions that can be many times faster than a call for
        each. If the grid refuses one, those before it have been done, and the error says which."""
        dimensions = len(self.bounds)
        table = array("q")
        for name, box, *constant in operations:
            table.extend(_codes([name]))
            if len(constant) != (name in _UPDATES):
                raise ValueError(f"{name} takes {'a' if name in _UPDATES else 'no'} constant")
            table.append(int64(constant[0], "values") if constant else 0)
            ends, _ = int64_rows(box, "a box's ranges", 2)
            if len(ends) != 2 * dimensions:
                raise ValueError(f"a box needs {dimensions} ranges here, not {len(ends) // 2}")
            table.extend(ends)
        failed: list[int] = []
        try:
            answers = self._core.run(table, failed)
        except Exception as error:
            if failed:
                error.args = (f"operation {failed[0]}: {error}",)
            raise
        warn_if_over_budget(self._options)
        return answers

    def _apply(self, operation: str, box: Box, constant: int = 0) -> Any:
        ends, _ = int64_rows(box, "a box's ranges", 2)
        answer = self._core.apply(_OPERATIONS.index(operation), ends, int64(constant, "values"))
        warn_if_over_budget(self._options)
        return answer
