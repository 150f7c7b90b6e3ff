"""Each form that a graph may come in, against the same graph from networkx."""

import copy
import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pathcount as pc

CLUB = nx.karate_club_graph()
EDGES = np.array(CLUB.edges)
SQUARES = pc.edge_four_cycles(CLUB)
WEIGHTED = pc.total_four_cycles(pc.Graph(CLUB, weights="weight"))
NAMED = nx.relabel_nodes(CLUB, "v{}".format)


class Tensor:
    """As PyTorch's: its items are tensors too, and all hash by identity."""

    def __init__(self, values):
        self.values = np.asarray(values)

    def __array__(self, dtype=None):
        return self.values

    def __iter__(self):
        return map(Tensor, self.values)

    def item(self):
        return self.values.item()

    def __eq__(self, other):
        return self.values == np.asarray(other)

    def __hash__(self):
        return id(self)


def test_edge_frames():
    frame = nx.to_pandas_edgelist(NAMED)[["weight", "target", "source"]].assign(note="x")
    frame.index = frame.index[::-1] * 3
    expected = pd.Series(SQUARES.values(), index=frame.index)
    renamed = frame.rename(columns={"source": "a", "target": "b"})
    for graph in (frame, renamed[["a", "b"]], renamed[["a", "weight", "b"]],
                  frame.astype("category"), pc.Graph(renamed, columns=("a", "b"))):
        assert pc.edge_four_cycles(graph).equals(expected)
        assert pc.vertex_triangles(graph).to_dict() == nx.triangles(NAMED)
    for weights in "weight", frame.weight, list(frame.weight):
        assert pc.total_four_cycles(pc.Graph(frame, weights=weights)) == WEIGHTED
    assert pc.WalkIndex(NAMED).count_pairs(frame, simple=True).equals(expected)

    with pytest.raises(ValueError, match="columns="):
        pc.Graph(renamed)
    with pytest.raises(ValueError, match="index"):
        pc.Graph(frame, weights=frame.weight.sort_values())
    with pytest.raises(ValueError, match="row 1 lacks"):
        pc.Graph(pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}))


def test_a_frames_columns_keep_their_own_types():
    frame = pd.DataFrame({"a": [2**60, 2**60 + 1], "b": [0.5, 0.5]})
    assert list(pc.vertex_triangles(frame).index) == [2**60, 0.5, 2**60 + 1]


def test_matrix_frames():
    frame = nx.to_pandas_adjacency(NAMED)
    counts = pc.edge_four_cycles(frame[frame.columns[::-1]])
    assert counts.loc["v1", "v0"] == SQUARES[0, 1] and counts.sum().sum() == 8 * 154
    assert pc.total_four_cycles(pc.Graph(frame, weights=True)) == WEIGHTED


@pytest.mark.parametrize("graph", [CLUB, NAMED, nx.grid_2d_graph(3, 4), nx.empty_graph([(0, 1)])])
def test_mappings_of_neighbours(graph):
    for lists in [graph.adj] + [nx.to_dict_of_lists(graph), nx.to_dict_of_dicts(graph)] * bool(
            graph.edges):
        assert pc.edge_four_cycles(lists) == pc.edge_four_cycles(graph)
        assert pc.vertex_four_cycles(pc.Graph(lists, parallel_edges="keep")) == (
            pc.vertex_four_cycles(graph))


def test_other_mappings():
    assert pc.edge_triangles({"a": {"b"}, "b": ["c"], "c": ("a", "d")}) == {
        ("a", "b"): 1, ("b", "c"): 1, ("c", "a"): 1, ("c", "d"): 0}
    assert pc.total_four_cycles(pc.Graph(CLUB.adj, weights="weight")) == WEIGHTED
    plain = {u: {v: data["weight"] for v, data in CLUB[u].items()} for u in CLUB}
    assert pc.total_four_cycles(pc.Graph(plain, weights=True)) == WEIGHTED
    for keyed_by_edges in CLUB.edges, dict(CLUB.edges), SQUARES:
        assert pc.edge_four_cycles(keyed_by_edges) == list(SQUARES.values())


def test_edge_indexes_and_tensors():
    expected = list(SQUARES.values())
    for source in EDGES.T, Tensor(EDGES), Tensor(EDGES.T):
        assert pc.edge_four_cycles(source).tolist() == expected
        assert pc.WalkIndex(CLUB).count_pairs(source, simple=True) == expected
    assert pc.edge_four_cycles(zip(*Tensor(EDGES.T))) == expected
    assert pc.edge_four_cycles(EDGES.astype(str)) == expected
    assert pc.WalkIndex(CLUB).count(Tensor(0), Tensor(33)) == 14
    for values in Tensor([3, 1, 3, 3]), list(Tensor([3, 1, 3, 3])):
        assert pc.EqualPairs(values).count() == 3


def test_dense_matrices():
    matrix = nx.to_numpy_array(CLUB)
    assert (pc.edge_four_cycles(matrix) == pc.edge_four_cycles(sparse.csr_array(matrix))).all()
    assert pc.total_four_cycles(pc.Graph(matrix, weights=True)) == WEIGHTED
    assert pc.total_triangles(1 - np.eye(3)) == 1
    assert pc.edge_four_cycles(pc.Graph(np.ones((3, 2)), biadjacency=True)).tolist() == [[2, 2]] * 3


def test_two_by_two_is_two_edges():
    with pytest.warns(UserWarning, match="two edges") as caught:
        assert pc.edge_triangles(np.array([[0, 1], [1, 0]])).shape == (2,)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pc.statistics(np.array([[0, 1], [1, 2]])).edges == 2


def test_igraph_graphs():
    graph = igraph.Graph.from_networkx(CLUB)
    graph.vs["name"] = list(NAMED)
    assert pc.edge_four_cycles(graph) == list(SQUARES.values())
    assert pc.vertex_triangles(graph) == list(nx.triangles(CLUB).values())
    assert pc.WalkIndex(graph).count("v0", 33) == 14
    assert pc.total_four_cycles(pc.Graph(graph, weights="weight")) == WEIGHTED
    assert pc.edge_four_cycles(graph, directed=True) == list(SQUARES.values())


@pytest.mark.parametrize("error, words, source", [
    (TypeError, "items", {"ab": "c", "cd": "a"}),
    (TypeError, "columns", {"source": [0, 1], "target": [1, 2]}),
    (TypeError, "columns", {"a": [0, 0, 1], "b": [1, 2, 2]}),
    (TypeError, "columns", {"nodes": [0, 1], "edges": [(0, 1)]}),
    (TypeError, "no edges", CLUB.nodes),
    (ValueError, "pair", [{"source": 0, "target": 1}]),
    (ValueError, "shape", np.ones((4, 3))),
    (ValueError, "three edges", np.array([[0, 1, 5], [1, 2, 5], [2, 0, 5]])),
    (ValueError, "NaN", np.full((4, 4), np.nan)),
])
def test_what_could_be_misread_is_refused(error, words, source):
    with pytest.raises(error, match=words):
        pc.Graph(source)


def test_pandas_values():
    assert pc.Inversions(pd.DataFrame({"x": [5, 4, 3, 2, 1]})).count() == 10
    assert pc.Inversions([2, 1], weights=pd.DataFrame([3, 5])).count() == 15
    sizes = pd.Categorical(["low", "mid", "high"], ["low", "mid", "high"], ordered=True)
    for values in sizes, pd.Series(sizes), pd.Index(sizes), pd.DataFrame({"x": sizes}):
        assert pc.Inversions(values).count() == 0
    assert pc.Inversions(sizes.as_unordered()).count() == 2
    assert list(pc.Inversions([3, 2, 1]).count_ranges(pd.DataFrame([[0, 3], [1, 3]]))) == [3, 1]
    with pytest.raises(ValueError, match="one column"):
        pc.Inversions(pd.DataFrame([[1, 2]]))
    with pytest.raises(ValueError, match="NaN"):
        pc.Inversions(sizes.remove_categories("mid"))
    with pytest.raises(TypeError, match="in order"):
        pc.Inversions({0: 2, 1: 1})


@pytest.mark.parametrize("step", [20, 10**4])
def test_ids_far_apart(step):
    graph = pc.Graph(EDGES * step)
    counts = pc.vertex_triangles(graph)
    assert len(counts) == pc.statistics(graph).vertices == 33 * step + 1
    assert counts[::step].tolist() == list(nx.triangles(CLUB).values()) and counts.sum() == 3 * 45
    index = pc.WalkIndex(graph)
    pairs = [(0, 33 * step), (1, 33 * step), (0, 33 * step - 1), (1, 2)]
    assert index.count_pairs(pairs).tolist() == [index.count(*p) for p in pairs] == [14, 0, 0, 0]
    assert pc.top_l3_scores(graph, 9) == [
        (u * step, v * step, score) for u, v, score in pc.top_l3_scores(EDGES, 9)]


@pytest.mark.parametrize("source, options", [
    (NAMED, {"weights": "weight"}), (nx.MultiGraph(CLUB), {"parallel_edges": "keep"}),
    (CLUB.adj, {}), (list(NAMED.edges), {"directed": True}), (EDGES, {}), (EDGES * 50, {}),
    (nx.to_numpy_array(CLUB), {}), (nx.to_scipy_sparse_array(CLUB), {"weights": True}),
    (nx.to_pandas_edgelist(NAMED), {}), (nx.to_pandas_adjacency(NAMED), {}),
    (igraph.Graph.Famous("Zachary"), {}), ([], {})])
def test_pickles(source, options):
    def results(graph):
        counts = pc.edge_four_cycles(graph), pc.vertex_triangles(graph)
        return [(type(x), x.to_dict() if hasattr(x, "to_dict") else
                 x.toarray().tolist() if sparse.issparse(x) else np.array(x).tolist())
                for x in counts]

    graph = pc.Graph(source, **options)
    assert results(copy.deepcopy(graph)) == results(graph)
    for protocol in 0, pickle.HIGHEST_PROTOCOL:
        assert results(pickle.loads(pickle.dumps(graph, protocol))) == results(graph)


def test_a_pickle_of_version_1_is_read_and_a_later_one_refused():
    stored = (b"ccopy_reg\n_reconstructor\n(cpathcount\nGraph\nc__builtin__\nobject\nNtR(d"
              b"Vversion\nI1\nsVdirected\nI00\nsVkeep_parallel\nI00\nsVform\nVpairs\ns"
              b"Vlabels\n(Va\nVb\nVc\nlsVweights\nNsVends\n"
              b"C\x18\0\0\0\0\1\0\0\0\1\0\0\0\2\0\0\0\2\0\0\0\0\0\0\0sb.")
    assert pc.vertex_triangles(pickle.loads(stored)) == {"a": 1, "b": 1, "c": 1}
    with pytest.raises(ValueError, match="version 2"):
        pickle.loads(stored.replace(b"I1\n", b"I2\n"))


def test_other_objects_refuse_to_be_pickled():
    for thing in pc.WalkIndex(CLUB), pc.Inversions([1]), pc.Grid([4]):
        for protocol in 0, pickle.HIGHEST_PROTOCOL:
            with pytest.raises(TypeError, match="pickled"):
                pickle.dumps(thing, protocol)
