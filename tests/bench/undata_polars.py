"""Reads a folder of UNdata exports with Polars, and sums each country's, year's and commodity's supply.

It writes the apparent consumption of natural gas, net, which needs no more of the mapping than these lines.
"""
import glob
import os
import sys

import polars as pl

SIGNS = {"production": 1, "imports": 1, "exports": -1, "international marine bunkers": -1,
         "international aviation bunkers": -1, "stock changes": -1, "changes in stocks": -1}

files = sorted(glob.glob(os.path.join(sys.argv[1], "*.csv*")))
columns = ["Country or Area", "Commodity - Transaction", "Year", "Quantity"]
rows = pl.concat(pl.read_csv(file, columns=columns, infer_schema=False) for file in files).drop_nulls("Quantity")
label = pl.col("Commodity - Transaction").str.to_lowercase().str.splitn(" - ", 2)
sign = label.struct.field("field_1").str.strip_chars().replace_strict(SIGNS, default=0)
sums = rows.group_by("Country or Area", "Year", commodity=label.struct.field("field_0").str.strip_chars()).agg(
    supply=(sign * pl.col("Quantity").cast(pl.Float64, strict=False)).sum())
gas = sums.filter(pl.col("commodity").str.contains(r"^natural gas( \(including lng\))?$"))
gas.group_by(year="Year").agg(energy_tj=0.9 * pl.col("supply").sum()).write_csv(sys.stdout)
