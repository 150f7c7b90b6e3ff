"""Graphs that come as pandas DataFrames."""

import reprlib
from collections.abc import Hashable, Iterable
from typing import Any

from ._array_forms import dense_edges, dense_result, is_dense_matrix
from ._forms import Labelled, Reading, number_labels
from ._numbers import Values, as_array, int64_buffer, is_frame, is_from, to_array

_END_NAMES = [("source", "target"), ("from", "to"), ("src", "dst"), ("src", "tgt"), ("u", "v"),
              ("source", "destination"), ("head", "tail"), ("node1", "node2")]


def named_ends(names: Iterable[Any]) -> list[Any]:
    """The two of `names` that are customary for an edge's ends, if there is just one such pair."""
    known = {name.strip().lower(): name for name in names if isinstance(name, str)}
    pairs = [[known[u], known[v]] for u, v in _END_NAMES if u in known and v in known]
    return pairs[0] if len(pairs) == 1 else []


def end_columns(frame: Any, reading: Reading) -> Any:
    """The two columns of `frame` that hold the ends."""
    weight = reading.weights if isinstance(reading.weights, Hashable) else None
    others = [name for name in frame.columns if name != weight]
    if len(others) > 2:
        others = [name for name in others if str(name).lower() != "weight"]
    names = list(reading.columns or named_ends(others) or others)
    if len(names) != 2 or any(list(frame.columns).count(name) != 1 for name in names):
        raise ValueError(f"two of the columns {reprlib.repr(list(frame.columns))} must hold the "
                         "edges' ends; select them, or name them in "
                         "pathcount.Graph(frame, columns=(u, v))")
    return frame[names]


def is_frame_matrix(frame: Any, reading: Reading) -> bool:
    """Whether its rows and columns have the same labels."""
    if reading.columns or len(frame) != frame.shape[1] or set(frame.index) != set(frame.columns):
        return False
    has_own_labels = list(frame.columns) != list(range(len(frame)))
    return has_own_labels or is_dense_matrix(frame.to_numpy())


def _aligned(values: Values, index: Any) -> Any:
    import pandas
    found = to_array(values)
    return (pandas.Series if found.ndim == 1 else pandas.DataFrame)(found, index=index)


def aligned_to(pairs: Any, values: Values) -> Any:
    """A result for each row of `pairs`, if that is a frame, and otherwise None."""
    return _aligned(values, pairs.index) if is_frame(pairs) else None


class Frame(Labelled):
    """Results are Series, or for a table of results a DataFrame."""

    def per_vertex(self, values: Values) -> Any:
        import pandas
        return _aligned(values, pandas.Index(self.labels, tupleize_cols=False,
                                             dtype=None if self.has_one_type else object))

    @property
    def has_one_type(self) -> bool:
        return len(set(map(type, self.labels))) == 1

    def per_pair(self, values: Values) -> Any:
        return to_array(values)


class EdgeFrame(Frame):
    name, stored = "edge frame", ("labels", "index")

    def __init__(self, frame: Any, reading: Reading) -> None:
        import pandas
        ends = end_columns(frame, reading)
        for row in frame.index[ends.isna().any(axis=1).to_numpy()][:1]:
            raise ValueError(f"the edge in row {row!r} lacks an end")
        labels = as_array(ends).ravel()
        if labels.dtype.kind in "iu" or (len(labels) and isinstance(labels[0], str)):
            numbers, distinct = pandas.factorize(labels)
            self.labels, self.ends = distinct.tolist(), numbers.astype("uint32")
        else:
            self.labels, self.ends = number_labels(ends.astype(object).to_numpy().ravel().tolist())
        self.index = frame.index
        self.weights = _weight_column(frame, reading.weights)

    def per_edge(self, values: Values) -> Any:
        return _aligned(values, self.index)


class MatrixFrame(Frame):
    name, stored = "matrix frame", ("labels", "places")

    def __init__(self, frame: Any, reading: Reading) -> None:
        if not frame.index.is_unique:
            raise ValueError("the rows of an adjacency matrix must have distinct labels")
        ends, _, self.weights, self.places = dense_edges(as_array(frame[frame.index]), reading)
        self.labels, self.ends = frame.index.tolist(), ends.astype("uint32").ravel()

    def per_edge(self, values: Values) -> Any:
        import pandas
        found = dense_result(values, self.places, (len(self.labels),) * 2)
        if to_array(values).ndim == 1:
            return pandas.DataFrame(found, index=self.labels, columns=self.labels)
        ends = map(self.labels.__getitem__, self.ends)
        return pandas.DataFrame(found, index=pandas.Index(list(zip(ends, ends))))


def _weight_column(frame: Any, weights: Any) -> Any:
    if weights is None:
        return None
    if is_from("pandas", "Series", weights) and not weights.index.equals(frame.index):
        raise ValueError("a Series of weights must have the index of the frame")
    if isinstance(weights, Iterable) and not isinstance(weights, str):
        return int64_buffer(weights, "weights")
    if isinstance(weights, bool) or weights not in frame.columns:
        raise ValueError(f"weights must name one of the columns {list(frame.columns)}")
    return int64_buffer(frame[weights], "weights")
