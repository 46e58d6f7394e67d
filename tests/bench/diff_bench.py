"""How the memory of `diff` grows from 4 countries to 40 of the same size, beside release 0.1.0."""
import os
import subprocess

import inputs
import peers
from measure import REFCARBON, check_same_output, measure, ratio, report, title

INVENTORY = 'return require("refcarbon").inventory { data = { "supply.csv" }, factors = { "ipcc2006", "factors.csv" } }\n'
# Memory that follows the largest country stays level, but for the rows themselves.
MOST_GROWTH = 2


def inventory(countries, years, edition):
    """The two editions differ in every amount, and in one factor."""
    name = f"diff-{countries}x{years}-{edition}"
    seed, heat_content = {"old": (1, 11.9), "new": (2, 10.5)}[edition]

    def make(path):
        factors = f"fuel,factor,value,unit\nlignite,heat_content,{heat_content},TJ/kt\n"
        inputs.write_folder(name, {"inventory.lua": INVENTORY, "factors.csv": factors})
        supply = os.path.join(path, "supply.csv")
        inputs.write_balances(supply, inputs.countries(countries), inputs.last_years(years), inputs.supply_rows(), seed)

    return inputs.made(name, make)


def output_folder(countries, years, edition):
    """Written by the release where there is one, so that both can read it."""
    source = inventory(countries, years, edition)

    def make(path):
        subprocess.run([release or REFCARBON, "run", source, "--out", path], capture_output=True, check=True)

    return inputs.made(os.path.basename(source) + "-out", make)


def compare(source, years):
    ours, peer = {}, {}
    for countries in (4, 40):
        arguments = ["diff", source(countries, years, "old"), source(countries, years, "new"), "--format", "csv"]
        ours[countries] = measure(f"refcarbon diff, {countries} countries", [REFCARBON, *arguments], "diff.csv", repeats=1)
        if release:
            peer[countries] = measure(f"release 0.1.0, {countries} countries", [release, *arguments], "diff-peer.csv", repeats=1)
            check_same_output(ours[countries], peer[countries])
    report("times the memory, from 4 countries to 40", ratio(ours[40], ours[4], "megabytes"), at_most=MOST_GROWTH)
    if release:
        report("the same for release 0.1.0", ratio(peer[40], peer[4], "megabytes"))
        report("share of its memory, at 40", ratio(ours[40], peer[40], "megabytes"))
        report("times as fast, at 40", ratio(peer[40], ours[40]))


title("diff of two inventories of 35 years")
release = peers.release()
measure("refcarbon run of one, 40 countries", [REFCARBON, "run", inventory(40, 35, "new"), "--format", "csv"], "diff.csv", repeats=1)
compare(inventory, 35)
title("diff of two output folders of 3 years")
compare(output_folder, 3)
