"""world_pandas.py DATA FACTOR-SET [totals]: the Reference Approach as one would write it in pandas."""
import sys

import pandas as pd

data = pd.read_csv(sys.argv[1], keep_default_na=False)
fuels = pd.read_csv(sys.argv[2] + "/fuels.csv")[["fuel", "group", "kind"]]
factors = pd.read_csv(sys.argv[2] + "/factors.csv").pivot(index="fuel", columns="factor", values="value")
data = data.merge(fuels, on="fuel").merge(factors[["heat_content", "carbon_content"]], on="fuel")

signs = {"production": 1, "imports": 1, "exports": -1, "bunkers": -1, "stock_change": -1, "non_energy": 0}
sign = data["flow"].map(signs).where((data["flow"] != "production") | (data["kind"] == "primary"), 0)
energy = data["value"].where(data["unit"] == "TJ", data["value"] * data["heat_content"])
data["energy_tj"] = sign * energy
data["carbon_kt"] = data["energy_tj"] * data["carbon_content"] / 1000
data["excluded_carbon_kt"] = (data["flow"] == "non_energy") * energy * data["carbon_content"] / 1000
data["net_carbon_kt"] = data["carbon_kt"] - data["excluded_carbon_kt"]
data["co2_kt"] = data["net_carbon_kt"] * 44 / 12

figures = ["energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt", "co2_kt"]
by_fuel = data.groupby(["country", "year", "group", "fuel"], as_index=False)[figures].sum()
fossil = by_fuel[by_fuel["group"] != "biomass"]
tables = [fossil.groupby(["country", "year"], as_index=False)[figures].sum().assign(level="total", id="fossil")]
if len(sys.argv) < 4:
    by_group = fossil.groupby(["country", "year", "group"], as_index=False)[figures].sum()
    tables += [by_group.assign(level="group", id=by_group["group"]), by_fuel.assign(level="fuel", id=by_fuel["fuel"])]
pd.concat(tables)[["country", "year", "level", "id"] + figures].to_csv(sys.stdout, index=False)
