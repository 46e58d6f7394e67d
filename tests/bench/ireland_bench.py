"""`--out` for the 36 years of Ireland's energy balance, beside release 0.1.0."""
import os

import peers
from measure import REFCARBON, SCRATCH, check_same_table, measure_in_turn, ratio, report, skip, title

title("The output folder for Ireland's 36 years")
data = os.path.abspath(os.path.join(os.environ.get("REFCARBON_DATA", "../shared/data"), "balances/national/IRL"))
if not os.path.exists(data):
    skip("no reference data: balances/national/IRL")
release = peers.release() or skip("there is no peer")
our_folder, peer_folder = os.path.join(SCRATCH, "ireland"), os.path.join(SCRATCH, "ireland-peer")
ours, peer = measure_in_turn([
    ("refcarbon run --out", [REFCARBON, "run", data, "--out", our_folder], "ireland.txt"),
    ("release 0.1.0, with three of the tables", [release, "run", data, "--out", peer_folder], "ireland-peer.txt"),
])
if ours and peer:
    results = [os.path.join(folder, "results.csv") for folder in (our_folder, peer_folder)]
    check_same_table(*results, keep=lambda row: row["year"] != "2025")  # the release does not mark it as incomplete
report("times as fast as release 0.1.0", ratio(peer, ours), at_least=1)
report("the same, by processor time", ratio(peer, ours, "processor_seconds"))
