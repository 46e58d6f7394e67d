"""A generated world of 200 countries and 70 years, CSV in and CSV out, beside Polars."""
import os

import inputs
import peers
from measure import REFCARBON, check_same_output, measure, ratio, report, title

title("A world of 200 countries and 70 years: 2,030,000 rows")
python, data = peers.polars_python(), inputs.world()
ours = measure("refcarbon run", [REFCARBON, "run", data, "--format", "csv"], "world.csv", repeats=5)
if python:
    script = os.path.join(os.path.dirname(__file__), "world_polars.py")
    peer = measure("Polars, writing the same table", [python, script, data, inputs.SET], "world-peer.csv", repeats=5)
    check_same_output(ours, peer)
    report("times as fast as Polars", ratio(peer, ours), at_least=1.8)
    report("share of its memory", ratio(ours, peer, "megabytes"), at_most=1 / 3)
