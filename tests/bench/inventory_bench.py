"""One small inventory, beside release 0.1.0 and the start of Python."""
import os

import peers
from measure import REFCARBON, check_same_output, measure, ratio, report, title

title("One inventory: the United States in 2007")
release = peers.release()
arguments = ["run", os.path.abspath("scripts/inventories/usa-2007"), "--format", "csv"]
ours = measure("refcarbon run", [REFCARBON, *arguments], "inventory.csv", repeats=40)
python = measure("Python, starting and doing nothing", ["/usr/bin/python3", "-c", "pass"], "python.txt", repeats=40)
if release:
    peer = measure("release 0.1.0", [release, *arguments], "inventory-peer.csv", repeats=40)
    check_same_output(ours, peer)
    report("times the time of release 0.1.0", ratio(ours, peer))
report("times the time of Python", ratio(ours, python))
report("milliseconds", ours and 1000 * ours.seconds, at_most=20)
