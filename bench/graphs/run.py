#!/usr/bin/python3
"""Times pathcount against tuned matrix-free baselines, and prints a Markdown table for each job.

It builds what it needs. Programs take turns, each in a fresh process; the best time of each is
kept, and their answers must agree.
"""
import argparse
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "bench"
JOBS = {
    "cycles": "4-cycles through each edge",
    "total-cycles": "4-cycles in total",
    "triangles": "Triangles through each edge",
    "total-triangles": "Triangles in total",
    "walks": "3-walks between pairs",
}
# pathcount asks for huge pages itself. This makes glibc ask for the others.
HUGE_PAGES = {**os.environ, "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


def build() -> Path:
    for command in (
        [f"{ROOT}/scripts/install-packages", "build"],
        ["cmake", "-S", str(ROOT), "-B", str(BUILD), "-G", "Ninja", "-DBUILD_TESTING=OFF",
         "-DPATHCOUNT_BUILD_BENCHMARKS=ON"],
        ["cmake", "--build", str(BUILD), "--target", "bench_graphs"],
    ):
        subprocess.run(command, check=True, stdout=sys.stderr)
    return BUILD / "bench" / "graphs" / "bench_graphs"


def measure(job: str, edges: Path, rivals: list[str],
            options: argparse.Namespace) -> dict[str, float]:
    """The best seconds by program. A rival that fails or passes the limit is not tried again."""
    best = dict.fromkeys(["auto", "baseline", *rivals], math.inf)
    digests = set()
    for repeat in range(options.repeats):
        for program in best:
            if repeat > 0 and math.isinf(best[program]):
                continue
            words = (options.binary, job, program, edges, options.threads, options.pairs)
            try:
                seconds, digest = subprocess.check_output(
                    [str(word) for word in words], text=True,
                    env=HUGE_PAGES if program in ("baseline", "graphblas") else None,
                    timeout=options.limit if program in rivals else None).split()
            except subprocess.SubprocessError:
                if program not in rivals:
                    raise
                continue
            digests.add(digest)
            if len(digests) > 1:
                sys.exit(f"{program} disagrees with the others on {job} in {edges.name}")
            best[program] = min(best[program], float(seconds))
    return best


def milliseconds(seconds: float) -> str:
    return "–" if math.isinf(seconds) else f"{seconds * 1000:,.{0 if seconds > 0.1 else 1}f}"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_table(job: str, graphs: list[Path], options: argparse.Namespace) -> list[float]:
    """Returns each graph's ratio."""
    rivals = [rival for rival in options.rivals if rival != "graphblas" or job == "cycles"]
    columns = ["pathcount, ms", "baseline, ms", "ratio", *(f"`{rival}`, ms" for rival in rivals)]
    print(f"\n## {JOBS[job]}\n")
    print_row("graph", *columns)
    print("|---|" + "--:|" * len(columns))
    ratios = []
    for edges in graphs:
        ours, baseline, *others = measure(job, edges, rivals, options).values()
        ratios.append(baseline / ours)
        print_row(edges.name, milliseconds(ours), milliseconds(baseline), f"**{ratios[-1]:.1f}×**",
                  *map(milliseconds, others))
    return ratios


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="*", metavar="PATH",
                        help="a graph in any format, or a folder of them")
    parser.add_argument("--generate", nargs="*", default=["gnp:3000:0.3", "rmat:18:16"],
                        metavar="RECIPE",
                        help="gnp:N:P or rmat:SCALE:FACTOR (default: %(default)s)")
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=list(JOBS))
    parser.add_argument("--rivals", nargs="+", choices=["sparse", "matrix", "graphblas"],
                        default=[], help="forced methods, or GraphBLAS, to time as well")
    parser.add_argument("--limit", type=float, default=10, help="seconds allowed to a rival")
    parser.add_argument("--pairs", type=int, default=1_000_000, help="for walks")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--binary", type=Path, help="a bench_graphs that is already built")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    options.binary = options.binary.resolve() if options.binary else build()
    files: list[Path] = []
    for path in options.paths:
        files += sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]
    sources = {file.name.split(".")[0]: str(file) for file in files}
    file_count = len(sources)
    sources.update({recipe: recipe for recipe in options.generate})
    with tempfile.TemporaryDirectory() as folder:
        graphs = [Path(folder) / name for name in sources]
        for source, edges in zip(sources.values(), graphs):
            subprocess.run([options.binary, "prepare", source, edges], check=True)
        for job in options.jobs:
            ratios = print_table(job, graphs, options)[:file_count]
            if ratios:
                print(f"\nGeometric mean over the files: {geometric_mean(ratios):.1f}×")


if __name__ == "__main__":
    main()
