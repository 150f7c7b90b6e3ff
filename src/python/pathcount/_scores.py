"""Link prediction."""

import struct
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias, get_args

from ._graph import GraphLike, Job
from ._numbers import natural_or_all

#: In the order of the compiled module's codes.
Score: TypeAlias = Literal["l3", "common", "jaccard", "adamic-adar", "resource-allocation"]


def _code(score: str) -> int:
    names = get_args(Score)
    if score not in names:
        raise ValueError(f"score is one of {', '.join(names)}, not {score!r}")
    return names.index(score)


def link_scores(graph: GraphLike, pairs: Iterable[Any], *, score: Score = "l3", threads: int = 0,
                memory: int = 0) -> Any:
    """The score of each pair, or 0 if its vertices are equal. For L3, an edge too gets 0.

    A pair takes O(m) time at worst for L3, and otherwise time linear in its degrees. Raises
    ValueError for a directed Graph, weights or kept parallel edges.
    """
    code = _code(score)
    with Job(graph, False, "auto", threads, memory) as job:
        ends = job.form.number_pairs(pairs)
        return job.per_pair(pairs, job.graph.link_scores(code, ends, job.options))


def top_link_scores(graph: GraphLike, count: int | None, *, score: Score = "l3",
                    per_vertex: bool = False, threads: int = 0,
                    memory: int = 0) -> list[tuple[Any, Any, float]]:
    """The `count` likeliest new links as (u, v, score), best first. With `per_vertex`, those of
    each vertex u in turn. None asks for every pair with a positive score. O(nm) time at worst.

    Raises ValueError as link_scores does, and MemoryError if the pairs do not fit the budget.
    """
    code, wanted = _code(score), natural_or_all(count, "count")
    with Job(graph, False, "auto", threads, memory) as job:
        rows = job.graph.top_link_scores(code, wanted, bool(per_vertex), job.options)
    labels = job.form.labels
    return [(labels[u], labels[v], value) for u, v, value in struct.iter_unpack("IId", rows)]


def l3_scores(graph: GraphLike, pairs: Iterable[Any], *, threads: int = 0, memory: int = 0) -> Any:
    """link_scores with the L3 score."""
    return link_scores(graph, pairs, threads=threads, memory=memory)


def top_l3_scores(graph: GraphLike, count: int | None, *, threads: int = 0,
                  memory: int = 0) -> list[tuple[Any, Any, float]]:
    """top_link_scores with the L3 score."""
    return top_link_scores(graph, count, threads=threads, memory=memory)
