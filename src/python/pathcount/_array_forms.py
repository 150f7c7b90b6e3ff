"""Graphs that come as NumPy arrays or SciPy sparse matrices."""

from typing import Any

from . import _core
from ._forms import Numbered, Reading, integer_pairs, scattered
from ._numbers import Values, int64_buffer, require_sequence, to_array, warn


class EdgeArray(Numbered):
    name, stored = "edge array", ("id_count", "ids")

    def __init__(self, edges: Any, reading: Reading) -> None:
        ends = integer_pairs(edges, "edges")
        vertex_count = reading.vertex_count
        if vertex_count is None:
            vertex_count = max(0, int(ends.max()) + 1) if ends.size else 0
            if vertex_count > _core.max_vertices:
                raise ValueError(f"vertex {vertex_count - 1} is too large to be an index; "
                                 "pass edges.tolist() to use the numbers as labels")
        self.set_ends(ends, vertex_count)
        self.weights = reading.weights_by_edge()


def matrix_edges(matrix: Any, rows: Any, columns: Any, values: Any,
                 reading: Reading) -> tuple[Any, int, Any]:
    """The ends, vertex count and weights, from the entries of `matrix` that are not zero."""
    import numpy
    if reading.keep_parallel:
        raise ValueError("a matrix has no parallel edges; weights=True counts with its entries")
    if reading.weights is not None and not isinstance(reading.weights, bool):
        raise TypeError("for a matrix, weights must be True (use its entries) or None")
    height, width = matrix.shape
    if height != width and not reading.biadjacency:
        raise ValueError(f"an adjacency matrix must be square, not {height} by {width}; "
                         "for a bipartite graph use pathcount.Graph(matrix, biadjacency=True)")
    if (values != values).any():
        raise ValueError("the matrix holds a NaN")
    weights: Any = int64_buffer(values, "weights") if reading.weights else None
    if reading.weights and len(rows) and not (reading.biadjacency or reading.directed):
        mirrors = numpy.asarray(matrix[columns, rows]).ravel()
        for i in numpy.flatnonzero((mirrors != 0) & (mirrors != values)):
            raise ValueError(f"entries ({rows[i]}, {columns[i]}) and ({columns[i]}, {rows[i]}) "
                             "give one edge different weights; for arcs, pass directed=True")
        weights[(mirrors != 0) & (rows > columns)] = 0
    first_column = height if reading.biadjacency else 0
    ends = numpy.column_stack([rows, columns.astype("int64") + first_column])
    return ends, first_column + width, weights


def dense_edges(matrix: Any, reading: Reading) -> tuple[Any, int, Any, Any]:
    """As matrix_edges, and each edge's place in the flattened matrix."""
    import numpy
    require_sequence(matrix, "a matrix")
    matrix = numpy.asarray(matrix)
    if matrix.dtype.kind not in "biuf":
        matrix = numpy.array(matrix.tolist())
    if matrix.dtype.kind not in "biuf":
        raise ValueError("a matrix must hold numbers")
    places = numpy.flatnonzero(matrix)
    rows, columns = divmod(places, max(1, matrix.shape[1]))
    return *matrix_edges(matrix, rows, columns, matrix[rows, columns], reading), places


def dense_result(values: Values, places: Any, shape: tuple[int, int]) -> Any:
    """A matrix of single values. A table keeps its row for each edge."""
    found = to_array(values)
    return found if found.ndim > 1 else scattered(found, places, shape[0] * shape[1]).reshape(shape)


class DenseMatrix(Numbered):
    name, stored = "dense matrix", ("id_count", "ids", "shape", "places")

    def __init__(self, matrix: Any, reading: Reading) -> None:
        ends, vertex_count, self.weights, self.places = dense_edges(matrix, reading)
        self.set_ends(ends, vertex_count)
        self.shape = matrix.shape

    def per_edge(self, values: Values) -> Any:
        return dense_result(values, self.places, self.shape)


class SparseMatrix(Numbered):
    name = "sparse matrix"
    stored = "id_count", "ids", "shape", "kind", "indices", "indptr", "is_edge"

    def __init__(self, given: Any, reading: Reading) -> None:
        import scipy.sparse
        matrix = _without_duplicates(given)
        self.is_edge = matrix.data != 0
        entries = matrix.tocoo(copy=False)
        rows, columns, values = (x[self.is_edge] for x in (entries.row, entries.col, entries.data))
        ends, vertex_count, self.weights = matrix_edges(matrix, rows, columns, values, reading)
        self.set_ends(ends, vertex_count)
        self.shape, self.indices, self.indptr = matrix.shape, matrix.indices, matrix.indptr
        self.kind = next(kind.__name__ for kind in type(matrix).__mro__
                         if hasattr(scipy.sparse, kind.__name__))

    def per_edge(self, values: Values) -> Any:
        import scipy.sparse
        found = to_array(values)
        if found.ndim > 1:
            return found
        if found.dtype == object:
            raise OverflowError("a count passes 64 bits, which a sparse matrix cannot hold; "
                                "pass an edge array instead")
        data = scattered(found, self.is_edge, len(self.is_edge))
        return getattr(scipy.sparse, self.kind)((data, self.indices.copy(), self.indptr.copy()),
                                                shape=self.shape)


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


def is_dense_matrix(table: Any) -> bool:
    """Whether a NumPy array holds an adjacency matrix rather than edges."""
    if table.shape == (2, 2):
        (a, b), (c, d) = table.tolist()
        if {a, b, c, d} <= {0, 1} or (a == d == 0 and b == c):
            warn("this 2 by 2 array is read as two edges, one in each row; if it is an adjacency "
                 "matrix, pass it as a SciPy sparse matrix", UserWarning)
        return False
    if table.shape == (3, 3) and table[2, 2] != 0:
        raise ValueError("with the shape (3, 3) and a last entry that is not 0, this could be an "
                         "adjacency matrix with a loop, or three edges with weights; pass a SciPy "
                         "sparse matrix, or the first two columns")
    return bool(table.ndim == 2 and table.shape[0] == table.shape[1])
