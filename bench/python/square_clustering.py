"""Times square clustering against networkx, from a networkx graph to a dict, and compares results.

usage: PYTHONPATH=build/release/python python3 bench/python/square_clustering.py [NAME...]

A NAME is one of the generated graphs below (default: all), or a file that holds an edge list.
"""

import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import networkx

import pathcount

# Each has 100,000 edges. networkx's time grows with the degrees, so the last suits it best.
GRAPHS: dict[str, Callable[[], Any]] = {
    "preferential": lambda: networkx.barabasi_albert_graph(10_010, 10, seed=1),
    "uniform-20": lambda: networkx.gnm_random_graph(10_000, 100_000, seed=1),
    "uniform-4": lambda: networkx.gnm_random_graph(50_000, 100_000, seed=1),
}


def timed(function: Callable[[Any], Any], graph: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = function(graph)
    return time.perf_counter() - start, result


def main(names: list[str]) -> None:
    print("graph\tedges\tnetworkx_s\tpathcount_s\tratio")
    for name in names or GRAPHS:
        graph = GRAPHS[name]() if name in GRAPHS else networkx.read_edgelist(name)
        graph.remove_edges_from(list(networkx.selfloop_edges(graph)))
        runs = [timed(pathcount.square_clustering, graph) for _ in range(5)]
        ours = median(seconds for seconds, _ in runs)
        theirs, expected = timed(networkx.square_clustering, graph)
        if any(result != expected for _, result in runs):
            sys.exit(f"{name}: the results differ")
        print(f"{name}\t{graph.number_of_edges()}\t{theirs:.2f}\t{ours:.4f}\t{theirs / ours:.0f}",
              flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
