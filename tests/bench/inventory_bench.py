"""One small inventory, beside release 0.1.0 and the start of Python."""
import os

import peers
from measure import REFCARBON, check_same_output, measure_in_turn, ratio, report, title

title("One inventory: the United States in 2007")
release = peers.release()
arguments = ["run", os.path.abspath("scripts/inventories/usa-2007"), "--format", "csv"]
ours, python, peer = measure_in_turn([
    ("refcarbon run", [REFCARBON, *arguments], "inventory.csv"),
    ("Python, starting and doing nothing", ["/usr/bin/python3", "-c", "pass"], "python.txt"),
    ("release 0.1.0", [release, *arguments], "inventory-peer.csv"),
], repeats=100)
check_same_output(ours, peer)
report("times the time of release 0.1.0", ratio(ours, peer))
report("times the time of Python", ratio(ours, python))
report("milliseconds", ours and 1000 * ours.seconds, at_most=20)
