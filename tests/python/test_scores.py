import itertools

import networkx as nx
import pytest

import pathcount as pc


def common_neighbours(graph, pairs):
    return [(u, v, len(list(nx.common_neighbors(graph, u, v)))) for u, v in pairs]


@pytest.mark.parametrize("score, peer", [
    ("common", common_neighbours), ("jaccard", nx.jaccard_coefficient),
    ("adamic-adar", nx.adamic_adar_index), ("resource-allocation", nx.resource_allocation_index)])
def test_scores_equal_networkx(score, peer):
    graph = nx.florentine_families_graph()
    graph.add_node("alone")
    pairs = list(itertools.permutations(graph, 2))
    expected = {(u, v): value for u, v, value in peer(graph, pairs)}
    assert pc.link_scores(graph, pairs, score=score) == pytest.approx(list(expected.values()))

    new = {pair: value for pair, value in expected.items() if value and pair not in graph.edges}
    best = pc.top_link_scores(graph, 5, score=score)
    assert [row[2] for row in best] == pytest.approx(sorted(new.values(), reverse=True)[:10:2])
    partners = pc.top_link_scores(graph, 2, score=score, per_vertex=True)
    assert [row[2] for row in partners] == pytest.approx([
        value for u in graph
        for value in sorted((new[u, v] for v in graph if (u, v) in new), reverse=True)[:2]])
    assert all(value == pytest.approx(new[u, v]) for u, v, value in best + partners)


def test_an_unknown_score_is_refused():
    with pytest.raises(ValueError, match="jaccard.*not 'katz'"):
        pc.link_scores([(0, 1)], [], score="katz")
