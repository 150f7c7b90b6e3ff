"""Exact counts of short paths and cycles, and range queries on arrays and huge grids.

A function takes a graph in any of these forms, or a Graph made from one, and answers in kind:

    given                  for each edge               for each vertex   for each pair asked
    networkx graph         dict keyed as G.edges       dict              list
    NumPy edge array       array                       array             array
    SciPy sparse matrix    matrix of the same pattern  array             array
    pairs of labels        list                        dict              list

`method` chooses the algorithm, `threads` limits the threads and `memory` is a budget in bytes; 0
leaves the last two to the machine. None of them changes an answer.

Bad input raises ValueError or TypeError, a result past 128 bits OverflowError, and a job that
cannot fit the budget MemoryError. Work is done without the GIL, and Ctrl-C stops it. Any object
here may be shared between threads.
"""

from . import _core
from ._graphs import (Graph, Statistics, WalkIndex, edge_four_cycles, edge_triangles, l3_scores,
                      square_clustering, statistics, top_l3_scores, total_four_cycles,
                      total_triangles, vertex_four_cycles, vertex_triangles)
from ._grid import Grid
from ._ranges import EqualPairs, Inversions

__version__: str = _core.version

__all__ = [
    "EqualPairs", "Graph", "Grid", "Inversions", "Statistics", "WalkIndex", "edge_four_cycles",
    "edge_triangles", "l3_scores", "square_clustering", "statistics", "top_l3_scores",
    "total_four_cycles", "total_triangles", "vertex_four_cycles", "vertex_triangles",
]
