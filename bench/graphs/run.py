#!/usr/bin/python3
"""Times pathcount against a wedge-counting baseline and GraphBLAS, and prints Markdown tables.

It builds what it needs. Programs run in turn, each in a fresh process; the best time of each is
kept, and their answers must agree.
"""
import argparse
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "bench"
GENERATED = ["gnp:3000:0.3", "rmat:18:16"]
PAIRS = 1_000_000
SAMPLE = 10_000  # The baseline answers each pair alone, so a long run is scaled up from this.
FEW_PAIRS = 100


@dataclass(frozen=True)
class Run:
    program: str
    threads: int
    pairs: int = 0


@dataclass
class Result:
    seconds: float = math.inf
    peak_bytes: int = 0


def build() -> Path:
    for arguments in (
        ["-S", str(ROOT), "-B", str(BUILD), "-DPATHCOUNT_BUILD_BENCHMARKS=ON",
         "-DBUILD_TESTING=OFF"],
        ["--build", str(BUILD), "--target", "bench_graphs", "--parallel", "2"],
    ):
        subprocess.run(["cmake", *arguments], check=True, stdout=sys.stderr)
    return BUILD / "bench" / "graphs" / "bench_graphs"


def measure(binary: Path, edges: Path, runs: list[Run], repeats: int,
            limit: float) -> dict[Run, Result]:
    """A run that fails or passes `limit` keeps an infinite time. Slow runs are not repeated."""
    results = {run: Result() for run in runs}
    digests: dict[int, str] = {}
    for repeat in range(repeats):
        for run, result in results.items():
            rival = run.program not in ("auto", "baseline")
            if repeat > 0 and rival and result.seconds > limit / 10:
                continue
            command = [str(word) for word in (binary, run.program, edges, run.threads, run.pairs)]
            try:
                output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                                        timeout=limit if rival else None).stdout
            except subprocess.SubprocessError:
                if not rival:
                    raise
                continue
            seconds, digest, peak = output.split()
            if digests.setdefault(min(run.pairs, SAMPLE), digest) != digest:
                sys.exit(f"{run.program} disagrees with the others on {edges.name}")
            result.seconds = min(result.seconds, float(seconds))
            result.peak_bytes = max(result.peak_bytes, int(peak))
    return results


def milliseconds(seconds: float) -> str:
    return "–" if math.isinf(seconds) else f"{seconds * 1000:,.{0 if seconds > 0.1 else 1}f}"


def times(ratio: float) -> str:
    return f"{ratio:,.{1 if ratio < 20 else 0}f}×"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row("graph", *cells)
    print("|---|" + "--:|" * len(cells))


def time_cycles(binary: Path, edges: Path, options: argparse.Namespace) -> float:
    ours, baseline, *others = (Run(program, options.threads) for program in
                               ("auto", "baseline", "sparse", "matrix", "graphblas"))
    alone = Run("auto", 1)
    results = measure(binary, edges, [ours, baseline, alone, *others], options.repeats,
                      options.limit)
    count = edges.stat().st_size // 8
    best = results[ours].seconds
    ratio = results[baseline].seconds / best
    print_row(edges.name, f"{count:,}", milliseconds(best), milliseconds(results[baseline].seconds),
              f"**{times(ratio)}**", *(milliseconds(results[run].seconds) for run in others),
              f"{results[alone].seconds / best:.2f}×", f"{results[ours].peak_bytes / count:.0f}")
    return ratio


def time_walks(binary: Path, edges: Path, options: argparse.Namespace) -> float:
    runs = [Run(program, options.threads, pairs) for program, pairs in (
        ("auto", PAIRS), ("sparse", PAIRS), ("matrix", PAIRS), ("baseline", SAMPLE),
        ("baseline", 1), ("auto", FEW_PAIRS), ("baseline", FEW_PAIRS))]
    results = measure(binary, edges, runs, options.repeats, options.limit)
    ours, sparse, matrix, sample, setup, few, baseline_few = (results[run].seconds for run in runs)
    baseline = setup + (sample - setup) * PAIRS / SAMPLE
    if sample < 2 * setup:  # The difference is close to the noise, so all pairs are timed.
        whole = Run("baseline", options.threads, PAIRS)
        baseline = measure(binary, edges, [whole], options.repeats, options.limit)[whole].seconds
    print_row(edges.name, milliseconds(ours), milliseconds(baseline),
              f"**{times(baseline / ours)}**", milliseconds(sparse), milliseconds(matrix),
              f"{baseline_few / few:.1f}×")
    return baseline / ours


def plot(path: Path, ratios: dict[str, dict[str, float]]) -> None:
    import matplotlib  # type: ignore
    matplotlib.use("svg")
    from matplotlib import pyplot
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(1, len(ratios), figsize=(9, 4), sharey=True, squeeze=False)
    names = sorted(next(iter(ratios.values())).items(), key=lambda item: item[1])
    for panel, (job, by_graph) in zip(axes[0], ratios.items()):
        values = [by_graph[name] for name, _ in names]
        bars = panel.barh([name for name, _ in names], values, color="#3b6ea5", log=True)
        labels = [times(value) for value in values]
        panel.bar_label(bars, labels, padding=3)
        panel.set(title=job, xlabel="times as fast as the baseline", xlim=(1, 3 * max(values)))
        panel.spines[["top", "right"]].set_visible(False)
    figure.tight_layout()
    figure.savefig(path, metadata={"Date": None})


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of graphs in any format")
    parser.add_argument("--generate", nargs="*", default=GENERATED, metavar="RECIPE",
                        help="gnp:N:P or rmat:SCALE:FACTOR (default: %(default)s)")
    parser.add_argument("--jobs", nargs="+", choices=["cycles", "walks"],
                        default=["cycles", "walks"])
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--limit", type=float, default=10,
                        help="seconds allowed to GraphBLAS and to each forced method")
    parser.add_argument("--plot", type=Path, help="an SVG file to write (needs matplotlib)")
    parser.add_argument("--binary", type=Path, help="a bench_graphs that is already built")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    binary = options.binary or build()
    files = sorted(options.folder.iterdir()) if options.folder else []
    sources = {path.name.split(".")[0]: str(path) for path in files if path.is_file()}
    real = list(sources)
    sources.update({recipe: recipe for recipe in options.generate})
    jobs = {
        "cycles": ("4-cycles through each edge", time_cycles,
                   ["edges", "pathcount, ms", "baseline, ms", "ratio", "`sparse`", "`matrix`",
                    "GraphBLAS", "over one thread", "bytes an edge"]),
        "walks": ("3-walks between 10⁶ pairs", time_walks,
                  ["pathcount, ms", "baseline, ms", "ratio", "`sparse`", "`matrix`",
                   "ratio for 100 pairs"]),
    }
    ratios: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, source in sources.items():
            subprocess.run([binary, "prepare", source, Path(folder) / name], check=True)
        for title, time_graph, columns in (jobs[job] for job in options.jobs):
            print(f"\n{title}")
            print_header(*columns)
            ratios[title] = {name: time_graph(binary, Path(folder) / name, options)
                             for name in sources}
            if real:
                mean = geometric_mean(ratios[title][name] for name in real)
                print(f"\nGeometric mean over the folder: {times(mean)}")
    if options.plot and sources:
        plot(options.plot, ratios)


if __name__ == "__main__":
    main()
