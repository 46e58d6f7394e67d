"""`sectoral --format csv` on many countries, beside release 0.1.0; and `emissions` beside that."""
import inputs
import peers
from measure import REFCARBON, check_same_output, measure, measure_in_turn, ratio, report, skip, title

title("The sectoral approach for 40 countries and 20 years, as CSV")
release = peers.release() or skip("there is no peer")
data = inputs.made(
    "sectoral.csv", lambda path: inputs.write_balances(path, inputs.countries(40), inputs.last_years(20), inputs.burnt_rows())
)
arguments = ["sectoral", data, "--format", "csv"]
ours = measure("refcarbon sectoral", [REFCARBON, *arguments], "sectoral.csv")
peer = measure("release 0.1.0", [release, *arguments], "sectoral-peer.csv", repeats=2)
check_same_output(ours, peer)
report("times as fast as release 0.1.0", ratio(peer, ours), at_least=8)


def seconds_for_a_row(cost):
    with open(cost.output) as file:
        return cost.seconds / sum(1 for _ in file)


title("The whole sector for the same, as CSV")
costs = measure_in_turn([(f"refcarbon {name}", [REFCARBON, name, *arguments[1:]], f"{name}.csv") for name in ("emissions", "sectoral")])
if all(costs):
    emissions, sectoral = map(seconds_for_a_row, costs)
    report("microseconds for each row of emissions", 1e6 * emissions)
    report("times the time for a row of sectoral", emissions / sectoral, at_most=1)
