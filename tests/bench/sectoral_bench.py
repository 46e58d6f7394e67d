"""`sectoral --format csv` on many countries, beside release 0.1.0."""
import inputs
import peers
from measure import REFCARBON, check_same_output, measure, ratio, report, skip, title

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
if ours:
    with open(ours.output) as file:
        report("microseconds for each row printed", 1e6 * ours.seconds / sum(1 for _ in file))
