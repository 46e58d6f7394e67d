"""A generated world of 200 countries and 70 years, CSV in and CSV out, beside pandas."""
import os

import numpy as np
import pandas as pd
from measure import REFCARBON, SCRATCH, measure, show

YEARS = range(1951, 2021)
SET = "factors/ipcc2006"


def generate(path, countries):
    """29 fuels with five flows each, in kt and TJ, from a fixed seed."""
    fuels = pd.read_csv(SET + "/fuels.csv").query("fuel != 'industrial_wastes'").iloc[np.r_[0:17, 22:32, 37, 41]]
    keys = [
        f"{fuel.fuel},{flow},%.3f,{'TJ' if fuel.group == 'gaseous' else 'kt'}\n"
        for fuel in fuels.itertuples()
        for flow in ("production" if fuel.kind == "primary" else "bunkers", "imports", "exports", "stock_change", "non_energy")
    ]
    scale = np.array([1000 if "production" in key or "imports" in key else 100 for key in keys])
    random = np.random.default_rng(1)
    with open(path, "w") as out:
        out.write("country,year,fuel,flow,value,unit\n")
        for country in countries:
            for year in YEARS:
                out.write("".join(f"{country},{year},{key}" for key in keys) % tuple(scale * random.uniform(0.5, 1, len(keys))))
    return len(countries) * len(YEARS) * len(keys)


def totals(path):
    table = pd.read_csv(path, keep_default_na=False, usecols=["country", "year", "level", "co2_kt"])
    return table[table["level"] == "total"].set_index(["country", "year"])["co2_kt"].sort_index()


data, ours_out, peer_out = (os.path.join(SCRATCH, name) for name in ("world.csv", "ours.csv", "peer.csv"))
run = [REFCARBON, "run", data, "--format", "csv"]
peer = ["/usr/bin/python3", os.path.join(os.path.dirname(__file__), "world_pandas.py"), data, SET]

rows = generate(data, list(pd.read_csv("factors/countries.csv", keep_default_na=False)["code"][:200]))
print(f"A world of 200 countries and 70 years: {rows:,} rows")
ours = measure(run, ours_out)
show("refcarbon run", ours)
for name, command in (("pandas, writing the same table", peer), ("pandas, writing the totals alone", peer + ["totals"])):
    cost = measure(command, peer_out, repeats=2)
    np.testing.assert_allclose(totals(ours_out), totals(peer_out), rtol=1e-9)
    show(name, cost)
    print(f"    refcarbon is {cost.seconds / ours.seconds:.1f} times as fast, in {ours.megabytes / cost.megabytes:.2f} of the memory")

rows = generate(data, [f"R{number}" for number in range(2000)])
tenfold = measure(run, ours_out, repeats=2)
show(f"refcarbon run, {rows:,} rows", tenfold)
print(f"    ten times the rows take {tenfold.seconds / ours.seconds:.1f} times the time")
for path in (data, ours_out, peer_out):
    os.remove(path)
