"""Time and memory, and the rows of the table that reports them."""

import subprocess
import sys
import time
import tracemalloc
from statistics import fmean

HEADER = "| Work | lcc_xl | Compared with | Measured | Target | Met |\n|---|---|---|---|---|---|"
#: Runs a command and prints its peak memory in kB. A child's own figure starts from its parent's.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=-3); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def best(*works, rounds=5):
    """The shortest time of each."""
    return [min(seconds) for seconds in in_turns(works, rounds)]


def average(*works, rounds):
    """The mean time of each. Of runs that last seconds, the shortest is a matter of luck."""
    return [fmean(seconds) for seconds in in_turns(works, rounds)]


def in_turns(works, rounds):
    """The times of each. They take turns, so that a busy moment touches them all."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, seconds in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
    return times


def traced_mb(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def process_mb(command):
    run = subprocess.run([sys.executable, "-c", PEAK, *command], check=True, capture_output=True)
    return int(run.stdout) / (1e6 if sys.platform == "darwin" else 1e3)


def report(work, ours, peer, measured, target, met):
    print(
        f"| {work} | {ours} | {peer} | {measured} | {target} | {'yes' if met else '**no**'} |",
        flush=True,
    )


def shown(seconds):
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def faster(work, ours, peer, peer_time, least):
    ratio = peer_time / ours
    report(
        work,
        shown(ours),
        f"{peer}: {shown(peer_time)}",
        f"{ratio:.1f}× as fast",
        f"{least}×",
        ratio >= least,
    )


def at_most(work, ours, peer, peer_time, most):
    ratio = ours / peer_time
    compared, measured = f"{peer}: {shown(peer_time)}", f"{ratio:.2f}× the time"
    report(work, shown(ours), compared, measured, f"{most}× at most", ratio <= most)


def scales(work, times, megabytes):
    slower, larger = times[1] / times[0], megabytes[1] / megabytes[0]
    ours, smaller = (f"{shown(times[k])}, {megabytes[k]:,.0f} MB" for k in (1, 0))
    measured = f"{slower:.1f}× the time, {larger:.1f}× the memory"
    report(
        work, ours, f"the run above: {smaller}", measured, "12× at most", max(slower, larger) <= 12
    )
