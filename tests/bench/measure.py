"""Times whole processes, for the benchmarks beside this file."""
import os
import subprocess
import sys
import time
from collections import namedtuple

Cost = namedtuple("Cost", "seconds megabytes")
BUILD = os.path.abspath(sys.argv[1])
REFCARBON = os.path.join(BUILD, "refcarbon")
SCRATCH = os.path.join(BUILD, "bench")
os.makedirs(SCRATCH, exist_ok=True)


def measure(command, output, repeats=3):
    """The least wall time of some runs, and the peak memory. Standard output goes to a file."""
    times, peak = [], os.path.join(SCRATCH, "peak")
    for _ in range(repeats):
        with open(output, "wb") as out:
            start = time.perf_counter()
            # GNU time is small, so the peak is the command's own and not this interpreter's.
            ran = subprocess.run(["time", "-f%M", "-o", peak, *command], stdout=out, stderr=subprocess.PIPE)
            times.append(time.perf_counter() - start)
        if ran.returncode != 0:
            sys.exit(ran.stderr.decode())
    with open(peak) as file:
        return Cost(min(times), int(file.read()) / 1024)


def show(name, cost):
    print(f"  {name:<44}{cost.seconds:9.3f} s{cost.megabytes:9.1f} MB", flush=True)
