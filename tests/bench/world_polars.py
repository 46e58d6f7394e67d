"""world_polars.py DATA FACTOR-SET: the table of `refcarbon run`, as one would write it in Polars."""
import sys

import polars as pl
from polars import col, lit

data, folder = sys.argv[1:3]
GROUPS = ["liquid", "solid", "gaseous", "other_fossil", "peat", "biomass"]
SIGNS = {"production": 1, "imports": 1, "exports": -1, "bunkers": -1, "stock_change": -1, "non_energy": 0}
FIGURES = ["energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt", "co2_kt"]
YEAR = ["country", "year"]

factors = pl.read_csv(f"{folder}/factors.csv").pivot("factor", index="fuel", values="value")
fuels = (
    pl.read_csv(f"{folder}/fuels.csv")
    .join(factors.select("fuel", "heat_content", "carbon_content"), on="fuel", maintain_order="left")
    .join(factors.select("fraction_excluded", "fraction_oxidised", group="fuel"), on="group", maintain_order="left")
)
Fuel, Flow = pl.Enum(fuels["fuel"]), pl.Enum(list(SIGNS))
Id = pl.Enum([*fuels["fuel"], *(group for group in GROUPS if group not in fuels["fuel"]), "fossil", "bunkers"])
Level = pl.Enum(["fuel", "group", "total", "memo"])
schema = {"country": pl.Categorical, "year": pl.Int16, "fuel": Fuel, "flow": Flow, "value": pl.Float64, "unit": pl.Enum(["kt", "TJ"])}


def of_fuel(column):
    return lit(column).gather(col("fuel").to_physical())


def with_carbon(table):
    carbon_per_tj = of_fuel(fuels["carbon_content"]) / 1000
    return table.with_columns(
        carbon_kt=col("energy_tj") * carbon_per_tj,
        excluded_carbon_kt=col("non_energy_tj") * carbon_per_tj * of_fuel(fuels["fraction_excluded"]),
        fraction_oxidised=of_fuel(fuels["fraction_oxidised"]),
    ).with_columns(net_carbon_kt=col("carbon_kt") - col("excluded_carbon_kt")).with_columns(
        co2_kt=col("net_carbon_kt") * col("fraction_oxidised") * (44 / 12)
    )


def lines(table, level, name, oxidised=lit(None, pl.Float64)):
    return table.select(
        *YEAR, lit(level, Level).alias("level"), name.cast(pl.String).cast(Id).alias("id"), *FIGURES[:4],
        oxidised.alias("fraction_oxidised"), "co2_kt", notation=lit(None, pl.String),
    )


energy = col("value") * pl.when(col("unit") == "TJ").then(1.0).otherwise(of_fuel(fuels["heat_content"]))
is_counted = (col("flow") != "production") | of_fuel(fuels["kind"] == "primary")
sign = lit(pl.Series(list(SIGNS.values()), dtype=pl.Float64)).gather(col("flow").to_physical())
by_fuel = (
    pl.scan_csv(data, schema=schema)
    .with_columns(energy=energy)
    .select(
        *YEAR, "fuel", energy_tj=col("energy") * sign * is_counted,
        non_energy_tj=col("energy") * (col("flow") == "non_energy"), bunkers_tj=col("energy") * (col("flow") == "bunkers"),
    )
    .group_by(*YEAR, "fuel")
    .sum()
    .with_columns(group=of_fuel(fuels["group"].cast(pl.Enum(GROUPS))))
    .pipe(with_carbon)
    .cache()
)
is_fossil = col("group") != "biomass"
sums = col(FIGURES).sum()
by_group = by_fuel.group_by(*YEAR, "group").agg(sums).cache()
bunkers = by_fuel.filter(is_fossil).with_columns(energy_tj="bunkers_tj", non_energy_tj=0.0).pipe(with_carbon)
table = pl.concat([
    lines(by_fuel, "fuel", col("fuel"), col("fraction_oxidised")),
    lines(by_group.filter(is_fossil), "group", col("group")),
    lines(by_group.filter(is_fossil).group_by(YEAR).agg(sums), "total", lit("fossil")),
    lines(by_group.filter(~is_fossil), "memo", col("group")),
    lines(bunkers.group_by(YEAR).agg(sums), "memo", lit("bunkers")),
])
table.sort(*YEAR, "level", "id").sink_csv(sys.stdout.buffer)
