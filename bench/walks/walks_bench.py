#!/usr/bin/python3
"""Times directed walks, long walks and listed paths: walks_bench.py PATHCOUNT [THREADS]

Makes its own seeded graphs, and prints one row for each job. Needs NumPy.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.int64]
random = np.random.default_rng(1)


def rmat(scale: int, factor: int) -> Rows:
    """The Graph 500 recipe, with each distinct edge once, in a random direction."""
    quadrants = (random.choice(4, factor << scale, p=[0.57, 0.19, 0.19, 0.05])
                 for _ in range(scale))
    ends = np.zeros((factor << scale, 2), np.int64)
    for quadrant in quadrants:
        ends = 2 * ends + np.stack([quadrant // 2, quadrant % 2], 1)
    ends = np.sort(ends[ends[:, 0] != ends[:, 1]], 1)
    keys = np.unique(ends[:, 0] << scale | ends[:, 1])
    edges = np.stack([keys >> scale, keys % (1 << scale)], 1)
    return np.where(random.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1])


def star(leaves: int) -> Rows:
    return np.stack([np.zeros(leaves, np.int64), np.arange(1, leaves + 1)], 1)


def draw_pairs(edges: Rows, count: int) -> Rows:
    """Ends come in proportion to their degrees."""
    return random.choice(edges.ravel(), (count, 2))


def save(path: Path, rows: Rows) -> str:
    path.write_text("".join(f"{u} {v}\n" for u, v in rows.tolist()))
    return str(path)


def main(program: str, threads: str, folder: Path) -> None:
    graphs = {"rmat 18 16": rmat(18, 16), "rmat 14 16": rmat(14, 16), "star": star(10**6)}
    files = {name: save(folder / name, edges) for name, edges in graphs.items()}
    jobs = [("rmat 18 16", 10**6, "walks"), ("rmat 18 16", 10**6, "walks --directed"),
            *(("rmat 14 16", 10**5, f"walks --length {length}") for length in (4, 6, 8, 12)),
            ("rmat 18 16", 1000, "walks --length 4"), ("star", 10**6, "walks --length 12"),
            ("rmat 14 16", 5000, "paths"), ("rmat 18 16", 1000, "paths"), ("star", 10**6, "paths")]
    output = folder / "output.tsv"
    print("graph", "pairs", "job", "rows", "count_s", "write_s", "rows/s", sep="\t")
    for name, count, job in jobs:
        pairs = save(folder / "pairs", draw_pairs(graphs[name], count))
        command = [program, *job.split(), files[name], pairs, "--threads", threads, "--timing",
                   "--no-header", "-o", str(output)]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        counting, writing = map(float, re.findall(r"(?:count|write)_s=([\d.]+)", report))
        with output.open("rb") as text:
            rows = sum(block.count(b"\n") for block in iter(lambda: text.read(1 << 24), b""))
        print(name, count, job, rows, f"{counting:.2f}", f"{writing:.2f}",
              f"{rows / (counting + writing):.2g}", sep="\t", flush=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2] if len(sys.argv) == 3 else "2", Path(scratch))
