"""Monte Carlo in plain NumPy: uncertainty_numpy.py fuel|category FOLDER DRAWS."""
import csv
import sys
from collections import defaultdict

import numpy as np

Z = 1.959963984540054
SIGNS = {"production": 1, "imports": 1, "exports": -1, "stock_change": -1}
GWP = {"CO2": 1, "CH4": 28, "N2O": 265}
by, folder, draws = sys.argv[1], sys.argv[2], int(sys.argv[3])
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


def show(level, name, emissions):
    lower, upper = np.percentile(emissions, [2.5, 97.5])
    print(f"{level},{name},{lower},{upper}")


def by_fuel():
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


def by_category():
    """The fuel burnt is in TJ, and in order of the fuels, each of which has one carbon content."""
    factors = {(row["fuel"], row["factor"], row["flow"]): row for row in rows("factors")}
    totals, fuel = defaultdict(lambda: defaultdict(float)), None
    for row in rows("burnt"):
        if row["fuel"] != fuel:
            fuel = row["fuel"]
            per_tj = factor(factors[fuel, "carbon_content", ""]) * (44 / 12 / 1000)
        energy, own = amount(row), totals[row["category"]]
        own["CO2"] += energy * per_tj
        for gas in ("CH4", "N2O"):
            own[gas] += energy * factor(factors[fuel, gas.lower(), row["flow"]]) / 1e6
    for length in (4, 3, 2):
        for code in [code for code in totals if len(code.split(".")) == length]:
            for gas in GWP:
                totals[code.rpartition(".")[0]][gas] += totals[code][gas]

    print("category,gas,lower_kt,upper_kt")
    for code, gases in totals.items():
        for gas, emissions in gases.items():
            show(code, gas, emissions)
        show(code, "CO2e", sum(GWP[gas] * emissions for gas, emissions in gases.items()))


{"fuel": by_fuel, "category": by_category}[by]()
