"""Times whole processes and compares their figures, for the benchmarks beside this file.

Each benchmark runs alone from the project's root: python3 tests/bench/NAME_bench.py [BUILD].
REPEATS sets how often each command runs. A missed target or a stopped run is printed;
only figures that differ make a benchmark fail.
"""
import csv
import filecmp
import itertools
import math
import os
import subprocess
import sys
import time
from collections import namedtuple

Cost = namedtuple("Cost", "seconds processor_seconds megabytes output")
BUILD = os.path.abspath(sys.argv[1] if len(sys.argv) > 1 else "build")
REFCARBON = os.path.join(BUILD, "refcarbon")
SCRATCH = os.path.join(BUILD, "bench")
CORES = len(os.sched_getaffinity(0))
LONGEST_SECONDS = 300
os.makedirs(SCRATCH, exist_ok=True)


def title(text):
    cores = "" if CORES == 2 else f" (on {CORES} cores; the targets are for 2)"
    print(f"\n{text}{cores}", flush=True)


def skip(reason):
    print(f"  skipped: {reason}")
    sys.exit(0)


def run_once(name, command, output):
    """Gives the cost of one run, or None if it is stopped. Standard output goes to `output` in the scratch folder."""
    output, usage = os.path.join(SCRATCH, output), os.path.join(SCRATCH, "usage")
    # These two programs are small, so the peak is the command's own and not this interpreter's.
    timed = ["time", "-f%U %S %M", "-o", usage, "timeout", "--foreground", "-v", str(LONGEST_SECONDS), *command]
    with open(output, "wb") as out:
        start = time.perf_counter()
        ran = subprocess.run(timed, stdout=out, stderr=subprocess.PIPE, text=True, errors="replace")
        seconds = time.perf_counter() - start
    if ran.returncode != 0:
        last_words = ran.stderr.strip().rpartition("\n")[2]
        print(f"  {name:<44}stopped after {seconds:.1f} s with status {ran.returncode}: {last_words}", flush=True)
        return None
    with open(usage) as file:
        user, system, kilobytes = map(float, file.read().split())
    return Cost(seconds, user + system, kilobytes / 1024, output)


def measure_in_turn(runs, repeats=3):
    """Prints and gives the cost of the fastest run of each (name, command, output), or None for one that is stopped.

    They take turns, so that a change in the machine's speed meets them all. One whose command starts with None is left out.
    """
    costs = [[] if command[0] else [None] for _, command, _ in runs]
    for _ in range(int(os.environ.get("REPEATS", repeats))):
        for run, own in zip(runs, costs):
            if None not in own:
                own.append(run_once(*run))
    best = [None if None in own else min(own) for own in costs]
    for (name, _, _), cost in zip(runs, best):
        if cost:
            print(f"  {name:<44}{cost.seconds:9.3f} s{cost.processor_seconds:8.2f} s CPU{cost.megabytes:9.1f} MB", flush=True)
    return best


def measure(name, command, output, repeats=3):
    return measure_in_turn([(name, command, output)], repeats)[0]


def ratio(first, second, field="seconds"):
    return getattr(first, field) / getattr(second, field) if first and second else None


def report(what, value, at_least=None, at_most=None):
    """Prints a figure beside its target, if it has one. The value is None after a stopped run."""
    line = f"    {what}: " + ("not measured" if value is None else f"{value:.2f}")
    if at_least is not None:
        line += verdict(f"at least {at_least:.3g}", value is not None and value >= at_least)
    if at_most is not None:
        line += verdict(f"at most {at_most:.3g}", value is not None and value <= at_most)
    print(line, flush=True)


def verdict(target, is_met):
    return f"  [target: {target}; {'met' if is_met else 'MISSED'}]"


def is_same_cell(first, second):
    try:
        return first == second or math.isclose(float(first), float(second), rel_tol=1e-9, abs_tol=1e-7)
    except (TypeError, ValueError):
        return False


def check_same_table(ours, peer, keep=lambda row: True):
    """Ends the benchmark unless the two CSV files keep the same rows in the same order."""
    if filecmp.cmp(ours, peer, shallow=False) and os.path.getsize(ours) > 0:
        print("    the same table, to the byte")
        return
    count = 0
    with open(ours, newline="") as first, open(peer, newline="") as second:
        tables = [filter(keep, csv.DictReader(file)) for file in (first, second)]
        for found, wanted in itertools.zip_longest(*tables, fillvalue={}):
            count += 1
            if not wanted or not all(is_same_cell(found.get(column), cell) for column, cell in wanted.items()):
                sys.exit(f"the figures differ in row {count}:\n  {ours}: {found}\n  {peer}: {wanted}")
    if count == 0:
        sys.exit(f"{ours} has no rows")
    print(f"    the same figures in {count:,} rows")


def check_same_output(ours, peer):
    if ours and peer:
        check_same_table(ours.output, peer.output)


def check_figure(cost, line, wanted):
    """Ends the benchmark unless the one line of `run` with this id has these kt of CO2."""
    if cost:
        with open(cost.output, newline="") as file:
            found = [row["co2_kt"] for row in csv.DictReader(file) if row["id"] == line]
        if len(found) != 1 or not is_same_cell(found[0], wanted):
            sys.exit(f"{cost.output} has {found} kt CO2 for {line}, not {wanted}")
