"""Range queries on arrays and grids. A range (lo, hi) runs from lo up to, but not including, hi."""

from array import array
from collections.abc import Iterable
from itertools import count, pairwise
from typing import Any, Literal, NoReturn, TypeAlias

from . import _core
from ._numbers import (Buffer, int64, int64_buffer, int64_rows, is_numpy, natural, options,
                       require_sequence, to_array, to_list)

#: One (lo, hi) for each dimension.
Box: TypeAlias = Iterable[Iterable[int]]

# In the order of the compiled module's codes.
_OPERATIONS = ("add", "set", "chmin", "chmax", "sum", "max", "min")


def _ranks(values: Iterable[Any]) -> Buffer:
    """Integers that compare as `values` do."""
    require_sequence(values, "values")
    if is_numpy(values):
        import numpy
        given = numpy.asarray(values)
        if given.ndim != 1 or numpy.can_cast(given.dtype, numpy.int64):
            return int64_buffer(given, "values")
        if (given != given).any():
            raise ValueError("a NaN has no place in an order")
        return numpy.unique(given, return_inverse=True)[1].astype(numpy.int64)
    items = list(values)
    if any(item != item for item in items):
        raise ValueError("a NaN has no place in an order")
    distinct = sorted(set(items))
    if not all(low < high for low, high in pairwise(distinct)):
        raise ValueError("of any two values that differ, one must be the smaller")
    ranks = dict(zip(distinct, count()))
    return array("q", map(ranks.__getitem__, items))


class _ArrayIndex:
    _equal: bool

    def __init__(self, values: Iterable[Any], *, weights: Iterable[int] | None = None,
                 expected_queries: int = 0,
                 method: Literal["auto", "direct", "reduction"] = "auto", threads: int = 0,
                 memory: int = 0) -> None:
        """Copies `values`, which may be anything hashable that sorts. With `weights`, the pair
        (i, j) counts as weights[i] * weights[j].

        q queries take O(n log n + n sqrt(q) + q) time in all if memory allows. `expected_queries`
        is a hint; 0 means unknown. Threads may share an index, but take turns.
        """
        ranks = _ranks(values)
        self._size = len(ranks)
        self._core = _core.ArrayIndex(
            self._equal, ranks, None if weights is None else int64_buffer(weights, "weights"),
            options(method, threads, memory), natural(expected_queries, "expected_queries"))

    def __len__(self) -> int:
        return self._size

    def count(self, *ends: int) -> int:
        """count(lo, hi) counts the pairs i < j in that range, and count() those in the whole array.
        count(lo, hi, lo2, hi2) counts those with i in the first range and j in the second."""
        return int(self._ask([ends or (0, self._size)], True)[0])

    def count_ranges(self, rows: Iterable[Iterable[int]]) -> Any:
        """count(*row) for each row, in parallel: an array if `rows` is one, or else a list."""
        return (to_array if is_numpy(rows) else to_list)(self._ask(rows, False))

    def _ask(self, rows: Iterable[Any], one: bool) -> memoryview | list[int]:
        ends, width = int64_rows(rows, "ranges", 2, 4)
        return (self._core.inside if width == 2 else self._core.between)(ends, one)


class Inversions(_ArrayIndex):
    """Counts the pairs of positions (i, j) with values[i] > values[j]."""

    _equal = False


class EqualPairs(_ArrayIndex):
    """Counts the pairs of positions (i, j) with values[i] == values[j]."""

    _equal = True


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
