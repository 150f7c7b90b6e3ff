"""Counts and measures on graphs. The package's own docstring says what they have in common."""

import struct
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from . import _core
from ._forms import form_of
from ._numbers import natural, options

Method: TypeAlias = Literal["auto", "matrix", "sparse"]
#: A Graph, or anything that one can be made from.
GraphLike: TypeAlias = Any


class Graph:
    """A copy of a graph, prepared once for any number of counts. It never changes.

    source: a networkx graph, a SciPy sparse matrix, a NumPy array of shape (m, 2) with vertices
        numbered from 0, or any iterable of pairs of labels. Directions are ignored.
    weights: integers by which a walk or cycle counts as the product of its edges' weights. Give an
        attribute's name for networkx (an edge without it weighs 1), True for a matrix, or else one
        weight for each edge.
    parallel_edges: whether an edge that is given twice is one edge or two. With weights, the
        weights of parallel edges and opposite arcs are always added; a matrix's mirrored entries
        are one edge.
    biadjacency: the matrix joins rows to columns. The vertices are the rows, then the columns.
    vertex_count: for an edge array; by default one more than its largest number.

    Takes O(n + m log m) time.
    """

    def __init__(self, source: Any, *, weights: Any = None,
                 parallel_edges: Literal["merge", "keep"] = "merge", biadjacency: bool = False,
                 vertex_count: int | None = None, threads: int = 0, memory: int = 0) -> None:
        if parallel_edges not in ("merge", "keep"):
            raise ValueError(f"parallel_edges must be 'merge' or 'keep', not {parallel_edges!r}")
        keep = parallel_edges == "keep"
        self._form = form = form_of(source, weights, keep, biadjacency, vertex_count)
        self._core = _core.Graph(len(form.labels), form.ends, form.weights, keep,
                                 options("auto", threads, memory))


def _prepared(graph: GraphLike, threads: int, memory: int) -> Graph:
    return graph if isinstance(graph, Graph) else Graph(graph, threads=threads, memory=memory)


def _per_edge(graph: GraphLike, length: int, method: str, threads: int, memory: int) -> Any:
    g = _prepared(graph, threads, memory)
    return g._form.per_edge(g._core.cycles(length, True, options(method, threads, memory)))


def _per_vertex(graph: GraphLike, length: int, method: str, threads: int, memory: int) -> Any:
    g = _prepared(graph, threads, memory)
    return g._form.per_vertex(g._core.cycles(length, False, options(method, threads, memory)))


def edge_four_cycles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                     memory: int = 0) -> Any:
    """The 4-cycles through each edge, not counting its own weight. O(n + m^1.5) time."""
    return _per_edge(graph, 4, method, threads, memory)


def edge_triangles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                   memory: int = 0) -> Any:
    """The triangles through each edge, not counting its own weight. O(n + m^1.5) time."""
    return _per_edge(graph, 3, method, threads, memory)


def vertex_four_cycles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                       memory: int = 0) -> Any:
    """The 4-cycles through each vertex. O(n + m^1.5) time."""
    return _per_vertex(graph, 4, method, threads, memory)


def vertex_triangles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                     memory: int = 0) -> Any:
    """The triangles through each vertex. O(n + m^1.5) time."""
    return _per_vertex(graph, 3, method, threads, memory)


def total_four_cycles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                      memory: int = 0) -> int:
    """The number of 4-cycles. O(n + m^1.5) time."""
    return _prepared(graph, threads, memory)._core.total(4, options(method, threads, memory))


def total_triangles(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                    memory: int = 0) -> int:
    """The number of triangles. O(n + m^1.5) time."""
    return _prepared(graph, threads, memory)._core.total(3, options(method, threads, memory))


def square_clustering(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
                      memory: int = 0) -> Any:
    """Each vertex's square clustering, equal to networkx's on a simple graph. O(n + m^1.5) time.

    Raises ValueError for weights or kept parallel edges.
    """
    g = _prepared(graph, threads, memory)
    return g._form.per_vertex(g._core.square_clustering(options(method, threads, memory)))


@dataclass(frozen=True)
class Statistics:
    vertices: int
    #: Pairs of distinct vertices that some edge joins.
    edges: int
    triangles: int
    four_cycles: int
    #: Paths of three edges on four distinct vertices.
    three_paths: int
    #: 4 * four_cycles / three_paths, or 0.
    robins_alexander: float


def statistics(graph: GraphLike, *, method: Method = "auto", threads: int = 0,
               memory: int = 0) -> Statistics:
    """Totals for the whole graph. O(n + m^1.5) time."""
    g = _prepared(graph, threads, memory)
    return Statistics(*g._core.statistics(options(method, threads, memory)))


def top_l3_scores(graph: GraphLike, count: int | None, *, threads: int = 0,
                  memory: int = 0) -> list[tuple[Any, Any, float]]:
    """The `count` likeliest new links as (u, v, L3 score), best first. O(nm) time at worst.

    None asks for every pair with a positive score. Raises ValueError for weights or kept parallel
    edges, and MemoryError if the pairs do not fit the budget.
    """
    g = _prepared(graph, threads, memory)
    wanted = 2**64 - 1 if count is None else natural(count, "count")
    rows = g._core.top_l3_scores(wanted, options("auto", threads, memory))
    labels = g._form.labels
    return [(labels[u], labels[v], score) for u, v, score in struct.iter_unpack("IId", rows)]


def l3_scores(graph: GraphLike, pairs: Iterable[Any], *, threads: int = 0, memory: int = 0) -> Any:
    """The L3 score of each pair, or 0 if it is equal or adjacent. O(m) time a pair at worst.

    Raises ValueError for weights or kept parallel edges.
    """
    g = _prepared(graph, threads, memory)
    ends = g._form.number_pairs(pairs)
    return g._form.per_pair(g._core.l3_scores(ends, options("auto", threads, memory)))


class WalkIndex:
    """Counts walks of 2 or 3 edges between any two vertices; with `simple`, only those that repeat
    no vertex.

    Tables are built as they come to pay: q queries take O(m sqrt(m + q) + q) time in all if memory
    allows. `expected_queries` is a hint; 0 means unknown. Threads may share an index.
    """

    def __init__(self, graph: GraphLike, *, expected_queries: int = 0, method: Method = "auto",
                 threads: int = 0, memory: int = 0) -> None:
        g = _prepared(graph, threads, memory)
        self._form = g._form
        self._core = _core.WalkIndex(g._core, options(method, threads, memory),
                                     natural(expected_queries, "expected_queries"))

    def count(self, u: Hashable, v: Hashable, *, length: int = 3, simple: bool = False) -> int:
        """One pair's count. Ctrl-C takes effect when it returns."""
        return self._core.count(length, simple, self._form.number(u), self._form.number(v))

    def count_pairs(self, pairs: Iterable[Any], *, length: int = 3, simple: bool = False) -> Any:
        """Each pair's count, found in parallel: much faster than one at a time."""
        ends = self._form.number_pairs(pairs)
        return self._form.per_pair(self._core.count_pairs(length, simple, ends))
