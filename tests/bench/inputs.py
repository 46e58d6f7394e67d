"""Generates the benchmarks' inputs from fixed seeds. They stay in BUILD/bench/inputs, for profiling."""
import csv
import os
import shutil

import numpy as np
from measure import SCRATCH

SET = "factors/ipcc2006"
FOLDER = os.path.join(SCRATCH, "inputs")
os.makedirs(FOLDER, exist_ok=True)


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def made(name, make):
    """The path of a file or folder. `make(path)` writes it, unless it is newer than every benchmark."""
    path, here = os.path.join(FOLDER, name), os.path.dirname(os.path.abspath(__file__))
    done = os.path.join(FOLDER, f".{name}.done")
    newest = max(entry.stat().st_mtime for entry in os.scandir(here) if entry.name.endswith(".py"))
    if not os.path.exists(path) or not os.path.exists(done) or os.path.getmtime(done) < newest:
        shutil.rmtree(path, ignore_errors=True)
        make(path)
        open(done, "w").close()
    return path


def write_folder(name, files):
    """A folder with these files, by name, written afresh."""
    folder = os.path.join(FOLDER, name)
    os.makedirs(folder, exist_ok=True)
    for file_name, text in files.items():
        with open(os.path.join(folder, file_name), "w") as file:
            file.write(text)
    return folder


def countries(count):
    return [row["code"] for row in read("factors/countries.csv")[:count]]


def supply_rows():
    """29 fuels with five flows each, in kt and TJ, as (fuel, flow, unit, largest value)."""
    fuels = read(SET + "/fuels.csv")
    fuels = fuels[:17] + fuels[22:32] + [fuel for fuel in fuels if fuel["fuel"] in ("natural_gas", "wood")]
    return [
        (fuel["fuel"], flow, "TJ" if fuel["group"] == "gaseous" else "kt", 1000 if flow in ("production", "imports") else 100)
        for fuel in fuels
        for flow in ("production" if fuel["kind"] == "primary" else "bunkers", "imports", "exports", "stock_change", "non_energy")
    ]


def burnt_rows():
    """12 fuels, each imported and burnt in five sectors, and the usual fuels of transport."""
    fuels = """motor_gasoline jet_kerosene gas_diesel_oil residual_fuel_oil lpg petroleum_coke anthracite
        other_bituminous_coal lignite natural_gas peat wood""".split()
    sectors = ("energy_industries", "manufacturing", "commercial", "residential", "agriculture")
    transport = [("motor_gasoline", "road"), ("gas_diesel_oil", "road"), ("gas_diesel_oil", "rail"),
                 ("jet_kerosene", "domestic_aviation"), ("residual_fuel_oil", "domestic_navigation")]
    uses = [(fuel, sector) for fuel in fuels for sector in sectors] + transport
    return [(fuel, "imports", "kt", 500) for fuel in fuels] + [(fuel, flow, "kt", 100) for fuel, flow in uses]


def write_balances(path, codes, years, rows, seed=1):
    """The same rows for each country and year, with values from half their largest up."""
    forms = [f"{fuel},{flow},%.3f,{unit}\n" for fuel, flow, unit, _ in rows]
    largest, random = np.array([row[3] for row in rows]), np.random.default_rng(seed)
    with open(path, "w") as out:
        out.write("country,year,fuel,flow,value,unit\n")
        for country in codes:
            for year in years:
                values = largest * random.uniform(0.5, 1, len(rows))
                out.write("".join(f"{country},{year},{form}" for form in forms) % tuple(values))


def last_years(count):
    return range(2021 - count, 2021)


def world():
    return made("world.csv", lambda path: write_balances(path, countries(200), last_years(70), supply_rows()))
