"""Range queries on arrays. A range (lo, hi) runs from lo up to, but not including, hi."""

from array import array
from collections.abc import Iterable
from itertools import count, pairwise
from typing import Any, Literal

from . import _core
from ._numbers import (Buffer, Values, as_array, as_column, as_scalars, int64_buffer, int64_rows,
                       is_numpy, natural, options, require_sequence, to_array, to_list,
                       warn_if_over_budget)


def _ranks(values: Any) -> Buffer:
    """Integers that compare as `values` do."""
    require_sequence(values, "values")
    values = as_column(values, "values")
    if getattr(getattr(values, "dtype", None), "ordered", False):
        codes = getattr(values, "cat", values).codes
        if (codes < 0).any():
            raise ValueError("a NaN has no place in an order")
        return int64_buffer(codes, "values")
    values = as_array(values)
    if is_numpy(values) and (values.dtype != object or values.ndim != 1):
        import numpy
        given = numpy.asarray(values)
        if given.ndim != 1 or numpy.can_cast(given.dtype, numpy.int64):
            return int64_buffer(given, "values")
        if (given != given).any():
            raise ValueError("a NaN has no place in an order")
        return numpy.unique(given, return_inverse=True)[1].astype(numpy.int64)
    items = as_scalars(list(values))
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
        """Copies `values`, which may be anything hashable that sorts. An ordered Categorical
        sorts by its categories. With `weights`, the pair (i, j) counts as weights[i] * weights[j].

        q queries take O(n log n + n sqrt(q) + q) time in all if memory allows. `expected_queries`
        is a hint; 0 means unknown. Threads may share an index, but take turns.
        """
        ranks = _ranks(values)
        self._size = len(ranks)
        self._options = options(method, threads, memory)
        self._core = _core.ArrayIndex(
            self._equal, ranks, None if weights is None else int64_buffer(weights, "weights"),
            self._options, natural(expected_queries, "expected_queries"))

    def __len__(self) -> int:
        return self._size

    def count(self, *ends: int) -> int:
        """count(lo, hi) counts the pairs i < j in that range, and count() those in the whole array.
        count(lo, hi, lo2, hi2) counts those with i in the first range and j in the second."""
        return int(to_list(self._ask([ends or (0, self._size)], True))[0])

    def count_ranges(self, rows: Iterable[Iterable[int]]) -> Any:
        """count(*row) for each row, in parallel: an array if `rows` is one, or else a list."""
        return (to_array if is_numpy(rows) else to_list)(self._ask(rows, False))

    def _ask(self, rows: Iterable[Any], one: bool) -> Values:
        ends, width = int64_rows(rows, "ranges", 2, 4)
        counts = (self._core.inside if width == 2 else self._core.between)(ends, one)
        warn_if_over_budget(self._options)
        return counts


class Inversions(_ArrayIndex):
    """Counts the pairs of positions (i, j) with values[i] > values[j]."""

    _equal = False


class EqualPairs(_ArrayIndex):
    """Counts the pairs of positions (i, j) with values[i] == values[j]."""

    _equal = True
