"""A form numbers the caller's vertices and edges for the compiled module, and puts results back
into the caller's terms. These are the two ways to name vertices."""

import reprlib
from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from typing import Any, ClassVar

from . import _core
from ._numbers import (Buffer, Values, as_array, as_scalar, as_scalars, int64_buffer, int64_rows,
                       is_frame, is_numpy, natural, require_sequence, to_array, to_list)


@dataclass
class Reading:
    """The arguments of Graph that say what its source means."""

    weights: Any = None
    keep_parallel: bool = False
    directed: bool = False
    biadjacency: bool = False
    vertex_count: int | None = None
    columns: Sequence[Any] | None = None

    def weights_by_edge(self) -> Buffer:
        return None if self.weights is None else int64_buffer(self.weights, "weights")

    def weight_attribute(self, source: str) -> Hashable:
        if isinstance(self.weights, bool) or not isinstance(self.weights, Hashable):
            raise TypeError(f"for {source}, weights must name an edge attribute")
        return self.weights


class Form(ABC):
    #: Its name in a pickle, and the attributes that are stored there beside the edges.
    name: ClassVar[str]
    stored: ClassVar[tuple[str, ...]]

    #: The caller's name for each vertex number.
    labels: Sequence[Any]
    #: Two unsigned 32-bit vertex numbers for each edge.
    ends: Buffer
    weights: Buffer = None

    @property
    def vertex_count(self) -> int:
        """As the caller counts them."""
        return len(self.labels)

    @property
    def numbered_count(self) -> int:
        """As the compiled module counts them."""
        return len(self.labels)

    @abstractmethod
    def number(self, vertex: Any) -> int: ...

    @abstractmethod
    def number_pairs(self, pairs: Any) -> Buffer: ...

    @abstractmethod
    def per_vertex(self, values: Values) -> Any: ...

    @abstractmethod
    def per_pair(self, values: Values) -> Any: ...

    def per_edge(self, values: Values) -> Any:
        return self.per_pair(values)


class Numbered(Form):
    """Vertices are the integers from 0, and results are NumPy arrays.

    If most have no edge, only the others are numbered, in order, and one more stands for the rest.
    """

    id_count: int
    #: Those that are numbered, or None for all.
    ids: Buffer

    def set_ends(self, ends: Any, id_count: int) -> None:
        import numpy
        self.id_count = natural(id_count, "vertex_count", _core.max_vertices + 1)
        self.ends = self._narrow(ends)
        is_sparse = self.id_count > 2 * self.ends.size
        self.ids = numpy.asarray(_core.rank_ends(self.ends, self.id_count)) if is_sparse else None

    @cached_property
    def labels(self) -> Sequence[int]:  # type: ignore[override]
        return range(self.id_count) if self.ids is None else memoryview(self.ids)

    @property
    def vertex_count(self) -> int:
        return self.id_count

    @property
    def numbered_count(self) -> int:
        return len(self.labels) + (self.ids is not None)

    def number(self, vertex: int) -> int:
        vertex = natural(vertex, "a vertex", self.id_count)
        if self.ids is None:
            return vertex
        place = bisect_left(self.labels, vertex)
        return place if vertex in self.labels[place:place + 1] else len(self.ids)

    def number_pairs(self, pairs: Any) -> Buffer:
        import numpy
        ends = self._narrow(integer_pairs(as_pairs(pairs), "pairs of vertices"))
        if self.ids is None:
            return ends
        places = numpy.searchsorted(self.ids, ends).astype("uint32")
        places[numpy.append(self.ids, 0)[places] != ends] = len(self.ids)
        return places

    def _narrow(self, ends: Any) -> Buffer:
        for extreme in (ends.min(), ends.max()) if ends.size else ():
            natural(extreme, "a vertex", self.id_count)
        return ends.astype("uint32", order="C").reshape(-1)

    def per_vertex(self, values: Values) -> Any:
        found = to_array(values)
        return found if self.ids is None else scattered(found[:-1], self.ids, self.id_count)

    def per_pair(self, values: Values) -> Any:
        return to_array(values)


class Labelled(Form):
    """Vertices are any hashable values, and results are dicts and lists."""

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, count()))

    def number(self, vertex: Hashable) -> int:
        try:
            return self.numbers[vertex]
        except (KeyError, TypeError):
            if (number := self.numbers.get(as_scalar(vertex))) is None:
                raise ValueError(f"the graph has no vertex {vertex!r}") from None
            return number

    def number_pairs(self, pairs: Any) -> Buffer:
        return array("I", map(self.number, flatten(as_pairs(pairs))))

    def per_vertex(self, values: Values) -> Any:
        return dict(zip(self.labels, to_list(values)))

    def per_pair(self, values: Values) -> Any:
        return to_list(values)


def as_pairs(pairs: Any) -> Any:
    """A table with a pair in each row, or any other iterable as it is."""
    if is_frame(pairs):
        from ._frames import end_columns
        pairs = end_columns(pairs, Reading())
    pairs = as_array(pairs)
    is_edge_index = is_numpy(pairs) and pairs.ndim == 2 and pairs.shape[0] == 2 != pairs.shape[1]
    return pairs.T if is_edge_index else pairs


def integer_pairs(pairs: Any, name: str) -> Any:
    """As a NumPy array, which is no copy if it need not be."""
    import numpy
    if is_numpy(pairs) and pairs.shape[1:] == (2,) and numpy.can_cast(pairs.dtype, "int64"):
        require_sequence(pairs, name)
        return numpy.asarray(pairs, dtype="uint8" if pairs.dtype == bool else None)
    return numpy.asarray(int64_rows(pairs, name, 2)[0])


def flatten(pairs: Iterable[Any]) -> list[Any]:
    if isinstance(pairs, list) and set(map(type, pairs)) <= {tuple, list} and set(
            map(len, pairs)) == {2}:
        return list(chain.from_iterable(pairs))  # faster than the loop
    ends = []
    for pair in pairs:
        try:
            is_odd = type(pair) is not tuple and isinstance(pair, (str, bytes, Mapping))
            u, v = () if is_odd else pair
        except (TypeError, ValueError):
            raise ValueError(f"expected a pair of vertices, not {reprlib.repr(pair)}; a matrix or "
                             "an edge index must be a NumPy array") from None
        ends += [u, v]
    return ends


def number_labels(labels: list[Any]) -> tuple[list[Any], Buffer]:
    """The distinct ones in order of appearance, and each one's place among those."""
    labels = as_scalars(labels)
    numbers = dict(zip(dict.fromkeys(labels), count()))
    return list(numbers), array("I", map(numbers.__getitem__, labels))


def scattered(values: Any, places: Any, size: int) -> Any:
    """An array of `size` rows, zero but for `values` at `places`."""
    import numpy
    result = numpy.zeros((size, *values.shape[1:]), values.dtype)
    result[places] = values
    return result
