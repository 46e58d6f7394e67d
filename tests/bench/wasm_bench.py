"""Ireland's 36 years as WebAssembly, as the page runs them, beside the command on one thread.

The page is open before a run starts, so the time to start Node.js is taken off. The first run includes compiling;
later ones use the same compiled module. The ratios are of processor time, on all of Node.js's threads.
"""
import os
import subprocess

from measure import BUILD, REFCARBON, SCRATCH, check_same_output, measure_in_turn, report, skip, title

title("Ireland's 36 years as WebAssembly")
data = os.path.abspath(os.path.join(os.environ.get("REFCARBON_DATA", "../shared/data"), "balances/national/IRL"))
if not os.path.exists(data):
    skip("no reference data: balances/national/IRL")
subprocess.run(["make", "-s", "wasm", f"BUILD={os.path.relpath(BUILD)}"], check=True)
wasm = ["node", "tests/ports/wasm.js", os.path.join(BUILD, "wasm")]
for shown, more in ("run", []), ("run --out", ["--out", os.path.join(SCRATCH, "ireland-wasm")]):
    words = ["run", data, "--format", "csv", "--threads", "1", *more]
    costs = measure_in_turn(
        [
            (f"the command: {shown}", [REFCARBON, *words], "native.csv"),
            ("WebAssembly: --version", [*wasm, "--version"], "version.txt"),
            (f"WebAssembly: {shown}", wasm + words, "wasm.csv"),
            ("the same, three times", ["env", "REFCARBON_RUNS=3", *wasm, *words], "wasm.csv"),
        ]
    )
    if all(costs):
        check_same_output(costs[0], costs[2])
        native, start, once, thrice = (cost.processor_seconds for cost in costs)
        report("the first run, times the command's time", (once - start) / native, at_most=2)
        report("a later run", (thrice - once) / 2 / native, at_most=2)
