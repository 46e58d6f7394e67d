"""Monte Carlo on 30 fuels with the IPCC's limits, beside the same model in NumPy."""
import csv
import os
import random
import sys

from measure import CORES, REFCARBON, SCRATCH, measure, ratio, report, title

DRAWS = 1_000_000
# Two runs' ends differ by 0.1% of the interval's width, as a standard deviation; more if it is skewed.
TOLERANCE = 0.006
folder = os.path.join(SCRATCH, "uncertainty")
os.makedirs(folder, exist_ok=True)


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def write(name, columns, rows):
    path = os.path.join(folder, name)
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, columns.split(), extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_inventory():
    chance = random.Random(1)
    factors = [row for row in read("factors/ipcc2006/factors.csv") if row["lower"]]
    weighed = {row["fuel"] for row in factors if row["factor"] == "heat_content"}
    fuels = [row for row in read("factors/ipcc2006/fuels.csv") if row["group"] != "biomass" and row["fuel"] in weighed]
    fuels = chance.sample(fuels, 30)
    sizes = {"production": 9000, "imports": 6000, "exports": 2000, "stock_change": 300}
    supply = [
        dict(country="XYZ", year=2020, fuel=fuel["fuel"], flow=flow, unit="kt",
             value=round(size * chance.uniform(0.3, 1), 1), uncertainty=chance.randint(2, 10))
        for fuel in fuels for flow, size in sizes.items()
        if flow != "production" or fuel["kind"] == "primary"
    ]
    write("fuels.csv", "fuel group", fuels)
    write("factors.csv", "fuel factor value lower upper", factors)
    return write("supply.csv", "country year fuel flow value unit uncertainty", supply), len(supply) + 2 * len(fuels)


def check(ours, peer):
    found = {(row["level"], row["id"]): row for row in read(ours) if row["level"] != "memo"}
    wanted = {(row["level"], row["id"]): row for row in read(peer)}
    if found.keys() != wanted.keys():
        sys.exit("refcarbon and NumPy give different rows")
    worst = max(
        abs(float(found[key][end]) - float(row[end])) / (float(row["upper_kt"]) - float(row["lower_kt"]))
        for key, row in wanted.items() for end in ("lower_kt", "upper_kt")
    )
    print(f"    the ends of {len(wanted)} intervals differ by at most {worst:.2%} of their width")
    if worst > TOLERANCE:
        sys.exit("refcarbon and NumPy give different intervals")


def vectors():
    with open("/proc/cpuinfo") as file:
        flags = file.read().split()
    return "AVX-512" if "avx512dq" in flags else "AVX2" if "avx2" in flags else "the portable path"


supply, inputs = write_inventory()
command = [REFCARBON, "uncertainty", supply, "--approach", "2", "--format", "csv", "--draws"]
numpy = ["/usr/bin/python3", "tests/bench/uncertainty_numpy.py", folder, str(DRAWS)]
title(f"Monte Carlo: 30 fuels and {inputs} uncertain inputs, with {vectors()} on {CORES} cores")
ours = measure("refcarbon, a million draws", [*command, str(DRAWS)], "draws.csv", repeats=9)
alone = measure("refcarbon, the same on one thread", [*command, str(DRAWS), "--threads", "1"], "other-draws.csv", repeats=5)
peer = measure("NumPy, a million draws", numpy, "draws-peer.csv")
large = measure("refcarbon, ten million draws", [*command, str(10 * DRAWS)], "other-draws.csv")
if ours and peer:
    check(ours.output, peer.output)
report("times as fast as NumPy", ratio(peer, ours))
report("the same on one thread", ratio(peer, alone))
report("times the time, for ten times the draws", ratio(large, ours))
