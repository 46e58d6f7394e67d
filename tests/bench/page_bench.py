"""The page in Chromium: its size, how soon it is ready, and Ireland's 36 years beside the command on one thread.

The page's times run from the user's action to the figure on the screen, two seconds after the browser has started.
"""
import json
import os
import subprocess

from measure import BUILD, report, skip, title

title("The page")
data = os.environ.get("REFCARBON_DATA", "../shared/data")
workbook = os.path.abspath(os.path.join(data, "balances/national/IRL/National-Energy-Balance.xlsx"))
if not os.path.exists(workbook):
    skip("no reference data: balances/national/IRL")
build = os.path.relpath(BUILD)
subprocess.run(["sh", ".ci/packages.sh", "install", "browser"], check=True)
for target in "web", f"{build}/web/timing.mjs":
    subprocess.run(["make", "-s", target, f"BUILD={build}"], check=True, stdout=subprocess.DEVNULL)
timing = ["env", f"BUILD={BUILD}", "node", f"{build}/web/timing.mjs", workbook]
runs = [json.loads(subprocess.check_output(timing)) for _ in range(int(os.environ.get("REPEATS", 3)))]
best = {name: min(run[name] for run in runs) for name in runs[0]}

report("megabytes", os.path.getsize(os.path.join(BUILD, "refcarbon.html")) / 1e6, at_most=4)
report("seconds until it is ready", best["ready"], at_most=1)
report("seconds from choosing an example to its total", best["example"])
for shown, page, command in ("Ireland's 36 years", "run", "commandRun"), ("their output folder", "out", "commandOut"):
    print(f"  {shown}: the page {best[page]:.2f} s, the command {best[command]:.2f} s")
    report("times the command's time", best[page] / best[command], at_most=2)
