"""What shows only in a process of its own: its exit, and its peak memory."""

import subprocess
import sys

import numpy as np
import pytest

import pathcount as pc


def run(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True,
                          timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_daemon_threads_may_be_counting_at_exit():
    run("""
import threading, time, pathcount as pc

def for_ever(job):
    while True:
        job()

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

large = pc.Graph([(i % 2, 2 + i // 2) for i in range(10**5)])
for job in (lambda: pc.top_l3_scores(large, 1), lambda: pc.total_four_cycles(large),
            lambda: pc.total_triangles([(0, 1)])):
    threading.Thread(target=for_ever, args=[job], daemon=True).start()
time.sleep(0.1)
time.slow_exit = SlowExit()
""")


def test_large_ids_cost_no_more_than_their_result():
    grown_kib = run("""
import numpy as np, pathcount as pc

def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

edges = 5 * 10**7 - np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
before = peak()
assert pc.edge_four_cycles(edges, memory=2**26).tolist() == [1] * 4
assert pc.vertex_four_cycles(edges, memory=2**26)[-5:].tolist() == [0, 1, 1, 1, 1]
print(peak() - before)
""")
    assert int(grown_kib) < 32 * 1024


def test_a_job_that_passes_its_budget_warns_once():
    edges = np.random.default_rng(1).integers(10**4, size=(10**5, 2))
    with pytest.warns(RuntimeWarning, match="needs .* MiB, more than the 1.0 KiB that memory="
                      ) as caught:
        counts = pc.edge_triangles(edges, memory=1024)
    assert len(caught) == 1 and (counts == pc.edge_triangles(edges)).all()
