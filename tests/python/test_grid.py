import copy
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pathcount as pc


def random_range(rng, size):
    return tuple(sorted(rng.choices(range(size + 1), k=2)))


@pytest.mark.parametrize("sides", [[20], [6, 7], [3, 4, 3]])
def test_grid(sides):
    rng = random.Random(2)
    grid, cells = pc.Grid(sides), np.zeros(sides, dtype="int64")
    updates = {"add": np.add, "set": lambda _, c: c, "chmin": np.minimum, "chmax": np.maximum}
    for _ in range(300):
        box = [random_range(rng, side) for side in sides]
        part = cells[tuple(slice(*ends) for ends in box)]
        if rng.random() < 0.5:
            name, constant = rng.choice(list(updates)), rng.randint(-9, 9)
            getattr(grid, name)(box, constant)
            part[...] = updates[name](part, constant)
        else:
            assert grid.sum(box) == part.sum()
            assert grid.max(box) == max(part.flat, default=None)
            assert grid.min(box) == min(part.flat, default=None)


def test_grid_sums_are_exact():
    grid = pc.Grid([10**9, 10**9])
    grid.add(grid.bounds, -10**18)
    assert grid.sum(grid.bounds) == -10**36
    with pytest.raises(OverflowError):
        grid.add(grid.bounds, -1)
    assert grid.min(grid.bounds) == -10**18


def test_grid_on_points():
    grid = pc.Grid.on_points(np.array([[0, 0], [5, -5], [5, -5]]))
    grid.add([(1, 9), (-9, 9)], 4)
    assert grid.sum(grid.bounds) == 8


def test_threads_take_turns_on_a_grid():
    grid = pc.Grid([100, 100], operations=["add", "sum"], method="fenwick")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: grid.add([(0, i % 100), (0, 1)], 1), range(1000)))
    assert grid.sum(grid.bounds) == 49500


def test_bad_grids():
    grid = pc.Grid([4, 4], operations=["add", "sum"])
    for box in [(0, 1)], [(0, 5), (0, 1)], [(0, 1, 2), (3,)], [(0, 0.5), (0, 1)]:
        with pytest.raises(ValueError):
            grid.add(box, 1)
    with pytest.raises(ValueError):
        grid.max(grid.bounds)
    with pytest.raises(ValueError, match="times"):
        pc.Grid([4], operations=["times"])
    assert grid.sum(grid.bounds) == 0


def test_boxes_that_would_be_misread_are_refused():
    with pytest.raises(TypeError, match="range objects"):
        pc.Grid([9]).sum([range(3, 5)])
    with pytest.raises(TypeError, match="copied"):
        copy.copy(pc.Grid([9]))
