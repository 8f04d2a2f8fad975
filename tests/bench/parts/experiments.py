"""What a replication costs, and what a second core gains. These times are by the clock."""
from .measure import FEW_ROUNDS, check, turn_about
from .places import model
from .releases import CURRENT
from .tables import head, row


def replications() -> None:
    many = turn_about([CURRENT.solvm(model("mm1"), "--replications=10000", CUSTOMERS=30)])[0]
    check("10,000 runs", many.report["scenarios"][0]["summary"]["tables.STAY.count"]["mean"], 30)
    one, two = turn_about([CURRENT.solvm(model("mm1"), "--replications=40", f"--jobs={jobs}", CUSTOMERS=1000000)
                           for jobs in (1, 2)], FEW_ROUNDS)
    check("--jobs 2", one.output == two.output, True)
    head("experiment", "by the clock")
    row("10,000 runs of 30 customers, as JSON", f"{many.elapsed:.2f} s")
    row("40 runs of a million, `--jobs 2` against `--jobs 1`", f"{one.elapsed / two.elapsed:.2f} times as fast")
