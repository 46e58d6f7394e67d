"""Reads Eurostat's bulk file with Polars, and sums each country's, year's and product's supply.

It writes the apparent consumption of natural gas.
"""
import sys

import polars as pl

SIGNS = {"PPRD": 1, "IMP": 1, "EXP": -1, "INTMARB": -1, "INTAVI": -1, "STK_CHG": 1}

wide = pl.read_csv(sys.argv[1], separator="\t", infer_schema=False)
key = pl.nth(0).str.split(",")
labels = {"flow": key.list.get(1), "product": key.list.get(2), "geo": key.list.get(4)}
years = wide.columns[1:]
figures = wide.select(pl.col(years).str.strip_chars().cast(pl.Float64, strict=False), **labels)
sums = figures.group_by("geo", "product").agg((pl.col(years) * pl.col("flow").replace_strict(SIGNS, default=0)).sum())
gas = sums.filter(product="G3000").select(pl.col(years).sum()).unpivot(variable_name="year", value_name="energy_tj")
gas.with_columns(pl.col("year").str.strip_chars()).write_csv(sys.stdout)
