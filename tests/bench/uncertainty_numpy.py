"""Monte Carlo on the Reference Approach in plain NumPy: uncertainty_numpy.py FOLDER DRAWS."""
import csv
import sys
from collections import defaultdict

import numpy as np

Z = 1.959963984540054
SIGNS = {"production": 1, "imports": 1, "exports": -1, "stock_change": -1}
folder, draws = sys.argv[1], int(sys.argv[2])
generator = np.random.default_rng(1)


def rows(name):
    with open(f"{folder}/{name}.csv", newline="") as file:
        return list(csv.DictReader(file))


def amount(row):
    value = float(row["value"])
    return generator.normal(value, abs(value) * float(row["uncertainty"]) / 100 / Z, draws)


def factor(row):
    value, lower, upper = (float(row[column]) for column in ("value", "lower", "upper"))
    if np.isclose(value - lower, upper - value):
        return generator.normal(value, (upper - value) / Z, draws)
    z = generator.standard_normal(draws)
    return value * np.exp(z * np.where(z < 0, np.log(value / lower) / Z, np.log(upper / value) / Z))


def show(level, name, co2):
    lower, upper = np.percentile(co2, [2.5, 97.5])
    print(f"{level},{name},{lower},{upper}")


factors = {(row["fuel"], row["factor"]): row for row in rows("factors")}
flows, groups = defaultdict(list), defaultdict(float)
for row in rows("supply"):
    flows[row["fuel"]].append(row)

print("level,id,lower_kt,upper_kt")
for fuel in rows("fuels"):
    name, consumption = fuel["fuel"], np.zeros(draws)
    for row in flows[name]:
        if SIGNS[row["flow"]] > 0:
            consumption += amount(row)
        else:
            consumption -= amount(row)
    co2 = consumption * factor(factors[name, "heat_content"]) * factor(factors[name, "carbon_content"])
    co2 *= 44 / 12 / 1000
    groups[fuel["group"]] += co2
    show("fuel", name, co2)
for group, co2 in groups.items():
    show("group", group, co2)
show("total", "fossil", sum(groups.values()))
