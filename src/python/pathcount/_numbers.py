"""Integers on their way to and from the compiled module, which reads and writes flat buffers.

NumPy is used only once the caller has passed an array, so it need not be installed.
"""

import operator
import sys
import warnings
from array import array
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import chain
from typing import Any, TypeAlias

from . import _core

#: An array.array, a memoryview or a contiguous NumPy array.
Buffer: TypeAlias = Any
#: What the compiled module returns: a memoryview, with two dimensions for a table. If some values
#: pass 64 bits, it comes with their places in the flattened view, and those values.
Values: TypeAlias = memoryview | tuple[memoryview, list[int], list[int]]
#: The method's name, threads and memory.
Options: TypeAlias = tuple[str, int, _core.Budget]


def is_from(module: str, kind: str, value: object) -> bool:
    """An object can come from a package only if that has been imported."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def is_numpy(value: object) -> bool:
    return is_from("numpy", "ndarray", value)


def is_frame(value: object) -> bool:
    return is_from("pandas", "DataFrame", value)


def is_tensor(value: Any) -> bool:
    """Whether it stands for numbers, but does not hash as they do."""
    kind: Any = type(value)
    holds_numbers = hasattr(kind, "__array__") or hasattr(kind, "tolist") or (
        kind.__eq__ is not object.__eq__
        and any(hasattr(kind, name) for name in ("item", "__index__", "__float__")))
    try:
        return holds_numbers and hash(value) in (id(value), object.__hash__(value))
    except TypeError:
        return holds_numbers


def as_array(values: Any) -> Any:
    """A NumPy array for a tensor or a pandas object, and anything else as it is."""
    if not hasattr(values, "__array__") or is_numpy(values) or not is_tensor(values):
        return values
    import numpy
    if is_frame(values) and len(set(values.dtypes)) > 1:
        values = values.astype(object)  # a common type could round
    return numpy.asarray(values)


def as_scalar(value: Any) -> Any:
    if not is_tensor(value):
        return value
    for name in "item", "tolist", "__index__", "__float__":
        if hasattr(value, name):
            return getattr(value, name)()
    return as_array(value).item()


def as_scalars(values: list[Any]) -> list[Any]:
    if set(map(type, values)) <= {int, str, tuple}:
        return values
    one_of_each_type = dict(zip(map(type, values), values)).values()
    return list(map(as_scalar, values)) if any(map(is_tensor, one_of_each_type)) else values


def as_column(values: Any, name: str) -> Any:
    """A frame's only column, and anything else as it is."""
    if not is_frame(values):
        return values
    if values.shape[1] != 1:
        raise ValueError(f"{name} must be one column of a DataFrame, not {values.shape[1]}")
    return values.iloc[:, 0]


def warn(message: str, category: type[Warning]) -> None:
    """Blames the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, level)


def natural(value: int, name: str, limit: int = 2**63) -> int:
    if not 0 <= operator.index(value) < limit:
        raise ValueError(f"{name} must be from 0 to {limit - 1}, not {value}")
    return operator.index(value)


def natural_or_all(value: int | None, name: str) -> int:
    return 2**64 - 1 if value is None else natural(value, name)


def options(method: str, threads: int, memory: int) -> Options:
    return method, natural(threads, "threads", 2**31), _core.Budget(natural(memory, "memory"))


def warn_if_over_budget(chosen: Options) -> None:
    if message := chosen[2].take_warning():
        warn(message, RuntimeWarning)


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
    values = as_array(as_column(values, name))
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
    rows = as_array(rows)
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


def size_of(buffer: Buffer) -> int:
    return 0 if buffer is None else memoryview(buffer).nbytes


def to_list(values: Values) -> list[Any]:
    if isinstance(values, memoryview):
        return values.tolist()
    view, places, wide = values
    found: list[Any] = view.tolist()
    for place, value in zip(places, wide):
        if view.ndim == 1:
            found[place] = value
        else:
            row, column = divmod(place, len(found[0]))
            found[row][column] = value
    return found


def to_array(values: Values) -> Any:
    import numpy
    if isinstance(values, memoryview):
        return numpy.asarray(values)
    view, places, wide = values
    found = numpy.asarray(view).astype(object)
    found.put(places, numpy.array(wide, dtype=object))
    return found
