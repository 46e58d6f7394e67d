"""One inventory, beside the start of Python."""
import os

from measure import REFCARBON, SCRATCH, measure, show

out = os.path.join(SCRATCH, "inventory.txt")
print("One inventory: the United States in 2007")
ours = measure([REFCARBON, "run", "scripts/inventories/usa-2007"], out, repeats=40)
peer = measure(["/usr/bin/python3", "-c", "pass"], out, repeats=40)
show("refcarbon run", ours)
show("Python, starting and doing nothing", peer)
print(f"  refcarbon takes {ours.seconds / peer.seconds:.1f} times the time")
