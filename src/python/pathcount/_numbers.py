"""Integers on their way to and from the compiled module, which reads and writes flat buffers.

NumPy is used only once the caller has passed one of its arrays, so it need not be installed.
"""

import operator
import sys
from array import array
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import chain
from typing import Any, TypeAlias

#: An array.array, a memoryview or a contiguous NumPy array.
Buffer: TypeAlias = Any
#: What the compiled module returns: a memoryview, or a list if some value passes 64 bits.
Values: TypeAlias = memoryview | list[int]
#: The method's name, threads and memory.
Options: TypeAlias = tuple[str, int, int]


def is_numpy(value: object) -> bool:
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def natural(value: int, name: str, limit: int = 2**63) -> int:
    if not 0 <= operator.index(value) < limit:
        raise ValueError(f"{name} must be from 0 to {limit - 1}, not {value}")
    return operator.index(value)


def options(method: str, threads: int, memory: int) -> Options:
    return method, natural(threads, "threads", 2**31), natural(memory, "memory")


def int64(value: Any, name: str) -> int:
    """`value`, which may be a float if it is whole."""
    try:
        whole = int(value)
    except (TypeError, ValueError, OverflowError):
        whole = None
    if whole is None or whole != value:
        raise ValueError(f"{name} must be whole numbers, not {value!r}")
    if not -2**63 <= whole < 2**63:
        raise OverflowError(f"{name} must fit 64 bits, and {value} does not")
    return whole


def require_sequence(values: object, name: str) -> None:
    """Refuses what iterating would misread."""
    if isinstance(values, (Mapping, Set)):
        raise TypeError(f"{name} must come in order, not as a {type(values).__name__}")
    if "numpy.ma" in sys.modules and sys.modules["numpy.ma"].is_masked(values):
        raise ValueError(f"{name} must have no masked entries")


def int64_buffer(values: Iterable[Any], name: str) -> Buffer:
    """A copy of one-dimensional `values`. Nothing is rounded or wrapped."""
    require_sequence(values, name)
    if not is_numpy(values):
        return array("q", [int64(value, name) for value in values])
    import numpy
    given = numpy.asarray(values)
    if given.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not {given.ndim}")
    if given.dtype.kind not in "biuf":
        return numpy.asarray(int64_buffer(given.tolist(), name))
    if given.size and not numpy.can_cast(given.dtype, numpy.int64):
        suspects = [given.min(), given.max()]
        if given.dtype.kind == "f":
            suspects += list(given[given != numpy.floor(given)][:1])
        for value in suspects:
            int64(value.item(), name)
    return given.astype(numpy.int64)


def int64_rows(rows: Iterable[Any], name: str, *widths: int) -> tuple[Buffer, int]:
    """Rows of one width, end to end, and that width. It must be one of `widths`, if any."""
    table: Any = rows if is_numpy(rows) else list(rows)
    if is_numpy(table) and table.ndim == 2:
        found, values = {table.shape[1]}, sys.modules["numpy"].ravel(table)
    else:
        if any(isinstance(row, (range, Mapping, Set)) for row in table):
            raise TypeError(f"{name} must be rows such as (0, 5), not range objects, sets or dicts")
        found = {len(row) if isinstance(row, Sized) else 0 for row in table}
        values = chain.from_iterable(table)
    allowed = widths or found - {0}
    if len(found) > 1 or not found.issubset(allowed):
        size = " or ".join(map(str, widths)) or "the same number of"
        raise ValueError(f"{name} must all be rows of {size} numbers")
    return int64_buffer(values, name), min(found or widths, default=0)


def to_list(values: Values) -> list[Any]:
    return values if isinstance(values, list) else values.tolist()


def to_array(values: Values) -> Any:
    import numpy
    return numpy.asarray(values, dtype=object if isinstance(values, list) else None)
