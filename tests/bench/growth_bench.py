"""What ten times the rows cost in a script that looks at the balance for each, beside release 0.1.0."""
import inputs
import peers
from measure import REFCARBON, check_figure, check_same_output, measure, ratio, report, title

HEADER = "country,year,fuel,flow,value,unit,detail\n"
INVENTORY = 'return require("refcarbon").inventory { data = { "supply.csv" }, adjust = { %s } }\n'
CO2_PER_TJ = 20.2 / 1000 * 44 / 12  # of diesel, by Table 1.3
# It adds an entry, and then asks for the sum so far.
RUNNING_SUM = """return function(balance, options)
  for i = 1, options.entries do
    balance:add { fuel = "diesel", flow = "imports", amount = "2 kt", reason = "cargo " .. i }
    assert(balance:energy("diesel", "imports"):number "TJ" > 86 * i)
  end
end
"""


def bunkers(count):
    """An inventory, a line of its result, and that line's CO2."""
    amounts = [1 + number % 7 for number in range(count)]
    rows = "".join(f"XYZ,2020,diesel,marine_bunkers,{tj},TJ,Ship {number}\n" for number, tj in enumerate(amounts))
    files = {
        "inventory.lua": INVENTORY % '{ "bunkers", data = "bunkers.csv" }',
        "supply.csv": HEADER + "XYZ,2020,diesel,imports,1000000,TJ,\n",
        "bunkers.csv": HEADER + rows,
    }
    return inputs.write_folder(f"bunkers-{count}", files), "bunkers", sum(amounts) * CO2_PER_TJ


def energy(count):
    files = {
        "inventory.lua": INVENTORY % f'{{ "./running_sum.lua", entries = {count} }}',
        "supply.csv": HEADER + "XYZ,2020,diesel,imports,100,kt,\n",
        "running_sum.lua": RUNNING_SUM,
    }
    return inputs.write_folder(f"energy-{count}", files), "fossil", (100 + 2 * count) * 43 * CO2_PER_TJ


def grow(write, sizes):
    """The release cannot bear the last size, and needs more than the default time for the one before."""
    ours, peer = {}, {}
    for size in sizes:
        folder, line, co2 = write(size)
        arguments = ["run", folder, "--format", "csv", "--time-limit", "60"]
        ours[size] = measure(f"refcarbon, {size:,}", [REFCARBON, *arguments], "growth.csv")
        check_figure(ours[size], line, co2)
        if release and size != sizes[-1]:
            peer[size] = measure(f"release 0.1.0, {size:,}", [release, *arguments], "growth-peer.csv", repeats=1)
            check_same_output(ours[size], peer[size])
    for small, large in zip(sizes, sizes[1:]):
        for name, field in (("time", "seconds"), ("memory", "megabytes")):
            report(f"times the {name}, from {small:,} to {large:,}", ratio(ours[large], ours[small], field), at_most=12)
            if large in peer:
                report("  the same for release 0.1.0", ratio(peer[large], peer[small], field))


title("The adjustment `bunkers`, by the rows of its table")
release = peers.release()
grow(bunkers, (400, 4_000, 40_000))
title("balance:energy() once for each entry, by the entries")
grow(energy, (300, 3_000, 30_000))
