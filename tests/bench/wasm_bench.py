"""Ireland's 36 years as WebAssembly, as the page runs them, beside the command on one thread.

The ratio is of processor time, so it counts Node.js's start and the threads on which it compiles.
"""
import os
import subprocess

from measure import BUILD, REFCARBON, SCRATCH, check_same_output, measure_in_turn, ratio, report, skip, title

title("Ireland's 36 years as WebAssembly")
data = os.path.abspath(os.path.join(os.environ.get("REFCARBON_DATA", "../shared/data"), "balances/national/IRL"))
if not os.path.exists(data):
    skip("no reference data: balances/national/IRL")
subprocess.run(["make", "-s", "wasm", f"BUILD={os.path.relpath(BUILD)}"], check=True)
wasm = ["node", "tests/ports/wasm.js", os.path.join(BUILD, "wasm")]
for shown, more in ("run", []), ("run --out", ["--out", os.path.join(SCRATCH, "ireland-wasm")]):
    words = ["run", data, "--format", "csv", "--threads", "1", *more]
    ours, native = measure_in_turn(
        [(f"WebAssembly: {shown}", wasm + words, "wasm.csv"), (f"the command: {shown}", [REFCARBON, *words], "native.csv")]
    )
    check_same_output(ours, native)
    report("times the command's time", ratio(ours, native), at_most=2)
    report("times its processor time", ratio(ours, native, "processor_seconds"), at_most=2)
