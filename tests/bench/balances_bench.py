"""Real balances, beside Polars reading and summing the same files: UNdata's world, and a bulk file of Eurostat's."""
import collections
import glob
import math
import os
import sys

import inputs
import peers
from measure import REFCARBON, measure, ratio, report, skip, title

HERE = os.path.dirname(__file__)
DATA = os.path.join(os.environ.get("REFCARBON_DATA", "../shared/data"), "balances")
COUNTRIES, YEARS = 40, range(1990, 2025)


def write_bulk(path):
    """The real balances of 2019 serve in turn, scaled for each year, in the order and form of nrg_bal_c."""
    extracts = [{(row["nrg_bal"], row["siec"]): float(row["OBS_VAL"]) for row in inputs.read(file)}
                for file in sorted(glob.glob(os.path.join(DATA, "eurostat", "2019", "*.csv")))]
    zeros = "\t0.000 " * len(YEARS)
    with open(path, "w") as file:
        file.write("freq,nrg_bal,siec,unit,geo\\TIME_PERIOD" + "".join(f"\t{year} " for year in YEARS) + "\n")
        codes = inputs.countries(COUNTRIES)
        for flow, product in sorted(key for key in extracts[0] if key[0].isupper() and " " not in key[0]):
            for i, code in enumerate(codes):
                value = extracts[i % len(extracts)].get((flow, product), 0)
                cells = "".join(f"\t{value * (year - 1919) / 100:.3f} " for year in YEARS) if value else zeros
                file.write(f"A,{flow},{product},TJ,{code}{cells}\n")


def gas_by_year(cost):
    sums = collections.Counter()
    for row in inputs.read(cost.output):
        if row.get("id", "natural_gas") == "natural_gas" and row["energy_tj"]:
            sums[row["year"]] += float(row["energy_tj"])
    return {year: energy for year, energy in sums.items() if energy}


def beside_polars(name, data):
    ours = measure("refcarbon run", [REFCARBON, "run", data, "--format", "csv"], f"{name}.csv")
    python = peers.polars_python()
    script = os.path.join(HERE, f"{name}_polars.py")
    peer = python and measure("Polars, reading and summing", [python, script, data], f"{name}-peer.csv")
    if ours and peer:
        found, wanted = gas_by_year(ours), gas_by_year(peer)
        if not wanted or found.keys() != wanted.keys() or any(
                not math.isclose(found[year], wanted[year], rel_tol=1e-9) for year in wanted):
            sys.exit(f"the totals of natural gas differ between {ours.output} and {peer.output}")
        print(f"    the same total of natural gas in each of {len(wanted)} years")
        report("times the time of Polars", ratio(ours, peer), at_most=3)
        report("share of its memory", ratio(ours, peer, "megabytes"), at_most=1)


title("The world from UNdata's real export: 72 files, 1,600,000 rows, 7,603 country-years")
if not os.path.isdir(DATA):
    skip("it needs the reference data; REFCARBON_DATA names its folder")
beside_polars("undata", os.path.join(DATA, "undata", "world-2025-01"))
title(f"A bulk file of Eurostat's: {COUNTRIES} countries and {len(YEARS)} years")
beside_polars("eurostat", inputs.made("nrg_bal_c.tsv", write_bulk))
