import random

import numpy as np
import pytest

import pathcount as pc


def random_range(rng, size):
    return tuple(sorted(rng.choices(range(size + 1), k=2)))


@pytest.mark.parametrize("method", ["auto", "direct", "reduction"])
@pytest.mark.parametrize("kind, counts", [(pc.Inversions, np.greater), (pc.EqualPairs, np.equal)])
def test_arrays(kind, counts, method):
    rng = random.Random(1)
    values = np.array(rng.choices(range(-4, 5), k=40))
    table = counts.outer(values, values)
    ranges = [random_range(rng, 40) for _ in range(30)]
    inside = [np.triu(table[lo:hi, lo:hi], 1).sum() for lo, hi in ranges]
    pairs = [first + second for first, second in zip(ranges, ranges[::-1])]
    between = [table[a:b, c:d].sum() for a, b, c, d in pairs]
    for given in values, values.tolist(), values / 3, [chr(70 + x) for x in values]:
        index = kind(given, method=method)
        assert len(index) == 40
        assert index.count() == np.triu(table, 1).sum()
        assert [index.count(*row) for row in ranges + pairs] == inside + between
        assert index.count_ranges(ranges) == inside
        assert index.count_ranges(np.array(pairs)).tolist() == between


def test_array_counts_and_values_are_exact():
    assert pc.Inversions([2, 1], weights=[2**62, 2**62]).count() == 2**124
    assert pc.Inversions([2**70 + 1, 2**70]).count() == 1
    assert pc.Inversions(np.array([2**63, 1], dtype="uint64")).count() == 1
    assert pc.Inversions([]).count_ranges([]) == []


def test_bad_arrays():
    for values in [1.0, float("nan")], np.array([1.0, np.nan]):
        with pytest.raises(ValueError, match="NaN"):
            pc.Inversions(values)
    with pytest.raises(ValueError):
        pc.Inversions([1, 2]).count(0, 3)
    with pytest.raises(ValueError, match="2 or 4"):
        pc.Inversions([1, 2]).count_ranges([(0, 1), (0, 1, 0, 1)])
    with pytest.raises(ValueError, match="method"):
        pc.Inversions([1, 2], method="fast")


def test_values_that_would_be_misread_are_refused():
    with pytest.raises(ValueError, match="masked"):
        pc.Inversions(np.ma.array([3.0, 2.0], mask=[1, 0]))
    with pytest.raises(ValueError, match="smaller"):
        pc.Inversions([frozenset([1]), frozenset([2])])
