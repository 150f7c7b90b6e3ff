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


@pytest.mark.parametrize("shape", [(30,), (9, 8), (3, 4, 3)])
@pytest.mark.parametrize("start", [False, True])
def test_a_batch_on_a_grid_with_negative_and_inclusive_ends(shape, start):
    rng = random.Random(3)
    cells = np.random.default_rng(3).integers(-9, 9, shape) * start
    origin = [-4] * len(shape)
    grid = (pc.Grid.from_values(cells, origin=origin, inclusive=True) if start
            else pc.Grid([(-4, side - 5) for side in shape], inclusive=True))
    assert grid.bounds == [(-4, side - 5) for side in shape]
    operations, expected = [], []
    for _ in range(600):
        ends = [sorted(rng.choices(range(side), k=2)) for side in shape]
        box = [(lo - 4, hi - 4) for lo, hi in ends]
        part = cells[tuple(slice(lo, hi + 1) for lo, hi in ends)]
        name, constant = rng.choice(["add", "set", "sum", "argmax"]), rng.randint(-9, 9)
        if name in ("add", "set"):
            operations.append((name, box, constant))
            part[...] = constant + part * (name == "add")
            continue
        operations.append((name, box))
        cell = tuple(lo + x for (lo, _), x in zip(box, np.unravel_index(part.argmax(), part.shape)))
        expected.append(part.sum() if name == "sum" else (part.max(), cell))
    assert grid.run(operations) == expected
    assert grid.argmin(grid.bounds)[0] == cells.min()


def test_starting_values_from_lists():
    assert pc.Grid.from_values([[1, 2], [7, 4]]).argmax([(0, 2), (0, 2)]) == (7, (1, 0))
    for bad in [[1, 2], [3]], [[1], 2], [0.5], np.array([1.5]):
        with pytest.raises(ValueError):
            pc.Grid.from_values(bad)


def test_a_batch_names_the_operation_that_fails():
    grid = pc.Grid([4])
    with pytest.raises(ValueError, match="operation 1: "):
        grid.run([("add", [(0, 4)], 2), ("add", [(0, 5)], 1)])
    with pytest.raises(ValueError, match="constant"):
        grid.run([("add", [(0, 4)], 2), ("add", [(0, 4)])])
    assert grid.run([("sum", [(0, 4)]), ("argmin", [(1, 1)])]) == [8, None]
