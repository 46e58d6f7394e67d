"""100,000 plant rows in one year, with `--out` and the default limits, beside release 0.1.0."""
import os
import random

import inputs
import peers
from measure import REFCARBON, SCRATCH, check_figure, check_same_table, measure, ratio, report, title, verdict

CARBON = {"crude_oil": 20.0, "other_bituminous_coal": 25.8, "lignite": 27.6, "natural_gas": 15.3}  # t C/TJ, Table 1.3
FLOWS = ("production", "energy_industries", "imports", "manufacturing")

title("100,000 plant rows in one year")
chance = random.Random(1)
plants = [(chance.choice(list(CARBON)), FLOWS[number % 4], chance.randint(1, 999) / 10) for number in range(100_000)]
rows = "".join(f"XYZ,2020,{fuel},{flow},{tj},TJ,Plant {number}\n" for number, (fuel, flow, tj) in enumerate(plants))
data = os.path.join(inputs.write_folder("plants", {"plants.csv": "country,year,fuel,flow,value,unit,detail\n" + rows}), "plants.csv")
total = sum(tj * CARBON[fuel] for fuel, flow, tj in plants if flow in ("production", "imports")) / 1000 * 44 / 12

release, folder = peers.release(), os.path.join(SCRATCH, "plants")
arguments = ["run", data, "--format", "csv"]
ours = measure("refcarbon run --out", [REFCARBON, *arguments, "--out", folder], "plants.csv", repeats=1)
check_figure(ours, "fossil", total)
if release:
    measure("release 0.1.0", [release, *arguments, "--out", folder + "-peer"], "plants-peer.csv", repeats=1)
    peer = measure("release 0.1.0, without --out", [release, *arguments], "plants-peer.csv", repeats=1)
    check_figure(peer, "fossil", total)
    if ours and peer:
        check_same_table(os.path.join(folder, "results.csv"), peer.output)
    report("times the time of the release without --out", ratio(ours, peer))
print(f"    the run {'ends' if ours else 'is stopped'}" + verdict("it works with the default limits", ours is not None))
