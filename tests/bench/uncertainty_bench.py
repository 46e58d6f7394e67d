"""Monte Carlo on 30 fuels with the IPCC's limits, by fuel and by category, beside the same model in NumPy."""
import csv
import os
import random
import sys

from measure import CORES, REFCARBON, SCRATCH, measure, ratio, report, title

DRAWS = 1_000_000
# Two runs' ends differ by 0.1% of the interval's width, as a standard deviation; more if it is skewed.
TOLERANCE = 0.006
CATEGORIES = {"energy_industries": "1.A.1", "manufacturing": "1.A.2", "commercial": "1.A.4.a", "residential": "1.A.4.b"}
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
    factors = [row for name in ("factors", "ch4-n2o") for row in read(f"factors/ipcc2006/{name}.csv") if row["lower"]]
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
    burnt = [
        dict(country="XYZ", year=2020, fuel=fuel["fuel"], flow=flow, category=code, unit="TJ",
             value=round(50000 * chance.uniform(0.1, 1)), uncertainty=chance.randint(2, 20))
        for fuel in fuels for flow, code in CATEGORIES.items()
    ]
    write("fuels.csv", "fuel group", fuels)
    write("factors.csv", "fuel factor flow value lower upper", factors)
    return (
        (write("supply.csv", "country year fuel flow value unit uncertainty", supply), len(supply) + 2 * len(fuels)),
        (write("burnt.csv", "country year fuel flow category value unit uncertainty", burnt), 3 * len(burnt) + len(fuels)),
    )


def check(ours, peer):
    wanted = read(peer)
    first, second = list(wanted[0])[:2]
    wanted = {(row[first], row[second]): row for row in wanted}
    found = {(row[first], row[second]): row for row in read(ours) if row[first] != "memo"}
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


def compare(by, data, inputs):
    command = [REFCARBON, "uncertainty", data, "--by", by, "--approach", "2", "--format", "csv", "--draws"]
    numpy = ["/usr/bin/python3", "tests/bench/uncertainty_numpy.py", by, folder, str(DRAWS)]
    title(f"Monte Carlo by {by}: 30 fuels and {inputs} uncertain inputs, with {vectors()} on {CORES} cores")
    ours = measure("refcarbon, a million draws", [*command, str(DRAWS)], "draws.csv", repeats=9)
    alone = measure("refcarbon, the same on one thread", [*command, str(DRAWS), "--threads", "1"], "other-draws.csv", repeats=5)
    peer = measure("NumPy, a million draws", numpy, "draws-peer.csv")
    large = measure("refcarbon, ten million draws", [*command, str(10 * DRAWS)], "other-draws.csv")
    if ours and peer:
        check(ours.output, peer.output)
    report("times as fast as NumPy", ratio(peer, ours), at_least=10)
    report("the same on one thread", ratio(peer, alone))
    report("times the time, for ten times the draws", ratio(large, ours))


supply, burnt = write_inventory()
compare("fuel", *supply)
compare("category", *burnt)
