"""A generated world of 200 countries and 70 years, CSV in and CSV out, beside Polars."""
import os

import inputs
import peers
from measure import REFCARBON, check_same_output, measure_in_turn, ratio, report, title

title("A world of 200 countries and 70 years: 2,030,000 rows")
python, data = peers.polars_python(), inputs.world()
script, arguments = os.path.join(os.path.dirname(__file__), "world_polars.py"), ["run", data, "--format", "csv"]
ours, peer, release = measure_in_turn([
    ("refcarbon run", [REFCARBON, *arguments], "world.csv"),
    ("Polars, writing the same table", [python, script, data, inputs.SET], "world-peer.csv"),
    ("release 0.1.0", [peers.release(), *arguments], "world-release.csv"),
], repeats=7)
check_same_output(ours, peer)
check_same_output(ours, release)
report("times as fast as Polars", ratio(peer, ours), at_least=1.8)
report("share of its memory", ratio(ours, peer, "megabytes"), at_most=1 / 3)
report("times as fast as release 0.1.0", ratio(release, ours))
