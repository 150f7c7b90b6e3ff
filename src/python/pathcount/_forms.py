"""The forms in which a graph may come. Each numbers the caller's vertices and edges for the
compiled module, and puts results back into the caller's terms."""

import sys
from abc import ABC, abstractmethod
from array import array
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from . import _core
from ._numbers import (Buffer, Values, int64_buffer, int64_rows, is_numpy, natural, to_array,
                       to_list)


class Form(ABC):
    #: The caller's name for each vertex number.
    labels: Sequence[Any]
    #: Two unsigned 32-bit vertex numbers for each edge.
    ends: Buffer
    weights: Buffer = None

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
    """Vertices are the integers from 0, and results are NumPy arrays."""

    def number(self, vertex: int) -> int:
        return natural(vertex, "a vertex", len(self.labels))

    def number_pairs(self, pairs: Any) -> Buffer:
        import numpy
        return self._narrow(numpy.asarray(int64_rows(pairs, "pairs of vertices", 2)[0]))

    def _narrow(self, ends: Any) -> Buffer:
        if ends.size:
            self.number(ends.min())
            self.number(ends.max())
        return ends.astype("uint32")

    def per_vertex(self, values: Values) -> Any:
        return to_array(values)

    def per_pair(self, values: Values) -> Any:
        return to_array(values)


class EdgeArray(Numbered):
    def __init__(self, edges: Any, weights: Any, vertex_count: int | None) -> None:
        if edges.shape[1:] != (2,) and edges.shape != (0,):
            raise ValueError(f"an edge array must have the shape (n, 2), not {edges.shape}; "
                             "pass an adjacency matrix as a SciPy sparse matrix")
        ends, _ = int64_rows(edges.reshape(-1, 2), "edges", 2)
        if vertex_count is None:
            vertex_count = int(ends.max(initial=-1)) + 1
            if vertex_count > _core.max_vertices:
                raise ValueError(f"vertex {vertex_count - 1} is too large to be an index; "
                                 "pass edges.tolist() to use the numbers as labels")
        self.labels = range(natural(vertex_count, "vertex_count", _core.max_vertices + 1))
        self.ends = self._narrow(ends)
        self.weights = _weights_by_edge(weights)


class Matrix(Numbered):
    def __init__(self, matrix: Any, weights: Any, biadjacency: bool) -> None:
        import numpy
        if weights is not None and not isinstance(weights, bool):
            raise TypeError("for a matrix, weights must be True (use its entries) or None")
        height, width = matrix.shape
        if height != width and not biadjacency:
            raise ValueError(f"an adjacency matrix must be square, not {height} by {width}; "
                             "for a bipartite graph use pathcount.Graph(matrix, biadjacency=True)")
        self.matrix = _without_duplicates(matrix)
        if (self.matrix.data != self.matrix.data).any():
            raise ValueError("the matrix holds a NaN")
        self.is_edge = self.matrix.data != 0
        entries = self.matrix.tocoo()
        rows, columns = (ends[self.is_edge].astype("int64") for ends in (entries.row, entries.col))
        first_column = height if biadjacency else 0
        self.labels = range(first_column + width)
        self.ends = numpy.column_stack([rows, columns + first_column]).astype("uint32")
        if weights:
            self.weights = int64_buffer(entries.data[self.is_edge], "weights")
            if not biadjacency and len(rows):
                self._count_mirrored_weights_once(rows, columns)

    def _count_mirrored_weights_once(self, rows: Any, columns: Any) -> None:
        import numpy
        mirrors = numpy.asarray(self.matrix[columns, rows]).ravel()
        for i in numpy.flatnonzero((mirrors != 0) & (mirrors != self.matrix.data[self.is_edge])):
            raise ValueError(f"entries ({rows[i]}, {columns[i]}) and ({columns[i]}, {rows[i]}) "
                             "give one edge different weights")
        self.weights[(mirrors != 0) & (rows > columns)] = 0

    def per_edge(self, values: Values) -> Any:
        import numpy
        if isinstance(values, list):
            raise OverflowError("a count passes 64 bits, which a sparse matrix cannot hold; "
                                "pass an edge array instead")
        data = numpy.zeros(len(self.is_edge), dtype="int64")
        data[self.is_edge] = to_array(values)
        return type(self.matrix)((data, self.matrix.indices.copy(), self.matrix.indptr.copy()),
                                 shape=self.matrix.shape)


class Labelled(Form):
    """Vertices are any hashable values, and results are dicts and lists."""

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, count()))

    def number(self, vertex: Hashable) -> int:
        try:
            return self.numbers[vertex]
        except KeyError:
            raise ValueError(f"the graph has no vertex {vertex!r}") from None

    def number_pairs(self, pairs: Any) -> Buffer:
        return array("I", map(self.number, _flatten(pairs)))

    def per_vertex(self, values: Values) -> Any:
        return dict(zip(self.labels, to_list(values)))

    def per_pair(self, values: Values) -> Any:
        return to_list(values)


class PairList(Labelled):
    def __init__(self, pairs: Iterable[Any], weights: Any) -> None:
        ends = _flatten(pairs)
        self.labels = list(dict.fromkeys(ends))
        self.ends = array("I", map(self.numbers.__getitem__, ends))
        self.weights = _weights_by_edge(weights)


class Networkx(Labelled):
    def __init__(self, graph: Any, weights: Any) -> None:
        if isinstance(weights, bool) or not isinstance(weights, Hashable):
            raise TypeError("for a networkx graph, weights must name an edge attribute")
        self.labels = list(graph.adj)
        self.keys = list(graph.edges(keys=True)) if graph.is_multigraph() else None
        if self.keys is None:
            numbers = None if _counts_from_zero(self.labels) else self.numbers
            self.ends = _core.number_adjacency(graph.adjacency(), numbers, graph.is_directed())
        else:
            self.ends = self.number_pairs(key[:2] for key in self.keys)
        if weights is not None:
            if len(self.ends) and not any(weights in data for *_, data in graph.edges(data=True)):
                raise ValueError(f"no edge has the attribute {weights!r}")
            edges = graph.edges(data=weights, default=1)
            self.weights = int64_buffer((weight for _, _, weight in edges), "weights")

    def per_edge(self, values: Values) -> Any:
        ends = map(self.labels.__getitem__, self.ends)
        return dict(zip(self.keys or zip(ends, ends), to_list(values)))


def _without_duplicates(matrix: Any) -> Any:
    """A compressed copy. SciPy would add duplicate entries in their own type, and wrap or round."""
    layout = "csc" if matrix.format == "csc" else "csr"
    merged = matrix.asformat(layout).copy()
    merged.sum_duplicates()
    if merged.nnz == matrix.nnz or matrix.dtype.kind not in "iuf":
        return merged
    entries = matrix.tocoo(copy=True)
    values = entries.data
    wide, bits = ("float64", 53) if values.dtype.kind == "f" else ("int64", 62)
    entries.data = abs(values.astype("float64"))
    if entries.tocsr().data.max(initial=0) >= 2.0**bits:
        raise OverflowError(f"in a matrix with duplicate entries, each sum must be below 2**{bits}")
    entries.data = values.astype(wide)
    return entries.asformat(layout)


def _counts_from_zero(labels: list[Any]) -> bool:
    return set(map(type, labels)) == {int} and labels == list(range(len(labels)))


def _flatten(pairs: Iterable[Any]) -> list[Any]:
    ends = []
    for pair in pairs:
        try:
            u, v = () if isinstance(pair, (str, bytes)) else pair
        except (TypeError, ValueError):
            raise ValueError(f"expected a pair of vertices, not {pair!r}") from None
        ends += [u, v]
    return ends


def _weights_by_edge(weights: Any) -> Buffer:
    return None if weights is None else int64_buffer(weights, "weights")


def form_of(source: Any, weights: Any, keep_parallel: bool, biadjacency: bool,
            vertex_count: int | None) -> Form:
    # An object can come from a package only if that has been imported.
    sparse, networkx = sys.modules.get("scipy.sparse"), sys.modules.get("networkx")
    if vertex_count is not None and not is_numpy(source):
        raise TypeError("vertex_count is only for a NumPy edge array")
    if sparse and sparse.issparse(source):
        if keep_parallel:
            raise ValueError("a matrix has no parallel edges; weights=True counts with its entries")
        return Matrix(source, weights, biadjacency)
    if biadjacency:
        raise TypeError("biadjacency is only for a SciPy sparse matrix")
    if networkx and isinstance(source, networkx.Graph):
        return Networkx(source, weights)
    if is_numpy(source):
        return EdgeArray(source, weights, vertex_count)
    if isinstance(source, (str, bytes)) or not isinstance(source, Iterable) or hasattr(
            source, "columns"):
        raise TypeError("expected a networkx graph, a SciPy sparse matrix, a NumPy edge array or "
                        f"pairs of vertices, not {type(source).__name__}")
    return PairList(source, weights)
