"""Which form a graph comes in, and how a form is stored in a pickle."""

import sys
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

from ._array_forms import DenseMatrix, EdgeArray, SparseMatrix, is_dense_matrix
from ._forms import Form, Reading, as_pairs
from ._frames import EdgeFrame, MatrixFrame, is_frame_matrix, named_ends
from ._label_forms import Igraph, Keyed, Neighbours, Networkx, PairList, lists_neighbours
from ._numbers import Buffer, as_array, is_frame, is_from, is_numpy

_STORED_FORMS: list[type[Form]] = [DenseMatrix, EdgeArray, EdgeFrame, Igraph, Keyed, MatrixFrame,
                                   PairList, SparseMatrix]


def form_of(source: Any, reading: Reading) -> Form:
    if reading.columns is not None and not is_frame(source):
        raise TypeError("columns is only for a DataFrame")
    form = _read(source, reading)
    if reading.vertex_count is not None and not isinstance(form, EdgeArray):
        raise TypeError("vertex_count is only for a NumPy edge array")
    if reading.biadjacency and not isinstance(form, (DenseMatrix, SparseMatrix)):
        raise TypeError("biadjacency is only for a SciPy sparse matrix or a NumPy array")
    return form


def _read(source: Any, reading: Reading) -> Form:
    if isinstance(source, list):
        return PairList(source, reading)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return SparseMatrix(source, reading)
    if is_from("networkx", "Graph", source):
        return Networkx(source, reading)
    if is_from("igraph", "Graph", source):
        return Igraph(source, reading)
    if is_frame(source):
        if reading.biadjacency:
            raise TypeError("for biadjacency, pass the frame's to_numpy()")
        return (MatrixFrame if is_frame_matrix(source, reading) else EdgeFrame)(source, reading)
    if isinstance(source, Mapping) and lists_neighbours(source):
        _refuse_columns(source)
        return Neighbours(source, reading)
    if not hasattr(source, "columns"):
        table = as_array(source)
        if is_numpy(source) or (is_numpy(table) and table.ndim == 2):
            return _read_array(table, reading)
        if isinstance(source, Iterable) and not isinstance(source, (str, bytes)):
            return PairList(source, reading)
    raise TypeError("expected a networkx or igraph graph, a matrix, an edge array, a pandas "
                    "DataFrame, a dict of neighbours or pairs of vertices, not "
                    + type(source).__name__)


def _read_array(table: Any, reading: Reading) -> Form:
    if table.ndim == 2 and (reading.biadjacency or is_dense_matrix(table)):
        return DenseMatrix(table, reading)
    edges = as_pairs(table)
    if edges.shape[1:] != (2,) and edges.shape != (0,):
        raise ValueError(f"an array must have the shape (m, 2), (2, m) or (n, n), not {table.shape}"
                         "; for a bipartite graph's matrix, pass biadjacency=True")
    if edges.dtype.kind in "OSU" and any(isinstance(end, (str, bytes)) for end in edges.flat):
        return PairList(edges.tolist(), reading)
    return EdgeArray(edges.reshape(-1, 2), reading)


def _refuse_columns(mapping: Mapping[Any, Any]) -> None:
    """A few keys that no list mentions may name a table's columns. Their names show it, or repeats,
    which lists of neighbours seldom have."""
    columns = list(mapping.values())
    if not 2 <= len(mapping) <= 8 or not all(isinstance(key, str) for key in mapping) or any(
            isinstance(end, str) and end in mapping for column in columns for end in column):
        return
    if "edges" in mapping or "links" in mapping or (len(set(map(len, columns))) == 1 and (
            named_ends(mapping) or any(len(set(column)) < len(column) for column in columns))):
        raise TypeError(f"the keys {list(mapping)} look like the names of columns, not like "
                        "vertices; pass a DataFrame, or pairs of vertices")


def _little_endian(kind: str, buffer: Buffer) -> "array[int]":
    """A copy. It converts either way."""
    numbers = array(kind, bytes(buffer))
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


def store_form(form: Form) -> dict[str, Any]:
    weights = None if form.weights is None else _little_endian("q", form.weights).tobytes()
    return {"form": form.name, "ends": _little_endian("I", form.ends).tobytes(), "weights": weights,
            **{name: getattr(form, name) for name in form.stored}}


def restore_form(state: dict[str, Any]) -> Form:
    [kind] = [kind for kind in _STORED_FORMS if kind.name == state["form"]]
    form = object.__new__(kind)
    form.ends = _little_endian("I", state["ends"])
    form.weights = None if state["weights"] is None else _little_endian("q", state["weights"])
    for name in kind.stored:
        setattr(form, name, state[name])
    return form
