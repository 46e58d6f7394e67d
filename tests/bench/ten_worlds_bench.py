"""How time and memory grow from the world to ten times its rows."""
import os

import inputs
from measure import REFCARBON, SCRATCH, measure, ratio, report, title

title("Ten times the world")
large = os.path.join(SCRATCH, "ten-worlds.csv")
inputs.write_balances(large, [f"R{number}" for number in range(2000)], inputs.last_years(70), inputs.supply_rows())
one, ten = (
    measure(f"refcarbon run, {rows} rows", [REFCARBON, "run", data, "--format", "csv"], "worlds.csv", repeats=2)
    for rows, data in (("2,030,000", inputs.world()), ("20,300,000", large))
)
report("times the time", ratio(ten, one))
report("times the memory", ratio(ten, one, "megabytes"))
for path in (large, os.path.join(SCRATCH, "worlds.csv")):  # over a gigabyte
    os.remove(path)
