import collections
import itertools

import networkx as nx
import numpy as np
import pytest

import pathcount as pc
from pathcount import _numbers

# By a graphlet's sorted degrees: its name, and its orbits by a vertex's degree and an edge's two.
GRAPHLETS = {
    (1, 1): ("edge", {1: 0}, {}),
    (1, 1, 2): ("path3", {1: 1, 2: 2}, {(1, 2): 0}),
    (2, 2, 2): ("triangle", {2: 3}, {(2, 2): 1}),
    (1, 1, 2, 2): ("path4", {1: 4, 2: 5}, {(1, 2): 2, (2, 2): 3}),
    (1, 1, 1, 3): ("star", {1: 6, 3: 7}, {(1, 3): 4}),
    (2, 2, 2, 2): ("chordless_cycle", {2: 8}, {(2, 2): 5}),
    (1, 2, 2, 3): ("paw", {1: 9, 2: 10, 3: 11}, {(1, 3): 6, (2, 2): 7, (2, 3): 8}),
    (2, 2, 3, 3): ("diamond", {2: 12, 3: 13}, {(2, 3): 9, (3, 3): 10}),
    (3, 3, 3, 3): ("clique", {3: 14}, {(3, 3): 11}),
}


def test_orbits_match_the_induced_subgraphs():
    graph = nx.gnp_random_graph(10, 0.55, seed=2)
    by_vertex, by_edge = {v: [0] * 15 for v in graph}, {e: [0] * 12 for e in graph.edges}
    totals = collections.Counter()
    for size in 2, 3, 4:
        for part in map(graph.subgraph, itertools.combinations(graph, size)):
            if not nx.is_connected(part):
                continue
            degree = dict(part.degree)
            name, vertex_orbit, edge_orbit = GRAPHLETS[tuple(sorted(degree.values()))]
            totals[name] += 1
            for v in part:
                by_vertex[v][vertex_orbit[degree[v]]] += 1
            for edge in part.edges if edge_orbit else ():
                by_edge[tuple(sorted(edge))][edge_orbit[tuple(sorted(map(degree.get, edge)))]] += 1
    assert pc.total_graphlets(graph) == totals
    assert pc.vertex_orbits(graph) == by_vertex and pc.edge_orbits(graph) == by_edge

    for source in (np.array(graph.edges), np.triu(nx.to_numpy_array(graph)),
                   nx.to_pandas_edgelist(graph)):
        assert np.array(pc.edge_orbits(source)).tolist() == list(by_edge.values())
    for source in np.array(graph.edges), nx.to_scipy_sparse_array(graph):
        assert pc.vertex_orbits(source).tolist() == list(by_vertex.values())
    assert pc.vertex_orbits(np.array(graph.edges) * 99)[::99].tolist() == list(by_vertex.values())
    frame = pc.vertex_orbits(nx.to_pandas_edgelist(graph))
    assert frame["o3_triangle"].to_dict() == nx.triangles(graph)


def test_empty_and_weighted_graphs():
    assert pc.vertex_orbits(np.empty((0, 2))).shape == (0, 15)
    assert pc.edge_orbits([]) == []
    with pytest.raises(ValueError, match="weight"):
        pc.vertex_orbits(pc.Graph([(0, 1)], weights=[2]))


def test_a_table_with_a_wide_count():
    table = memoryview(np.array([[1, 2], [0, 4]])), [2], [2**70]
    assert _numbers.to_list(table) == _numbers.to_array(table).tolist() == [[1, 2], [2**70, 4]]
