"""What reading a log costs: once for an experiment, and little beside sorting it."""
import random
from datetime import datetime, timedelta
from pathlib import Path

from .measure import check, turn_about
from .places import model, scratch_file
from .releases import CURRENT
from .tables import head, row


def log(rows: int, is_dated: bool) -> Path:
    dice, seconds, lines = random.Random(1), 0, ["Visitor,Arrival,Service"]
    for number in range(rows):
        seconds += dice.randint(1, 60)
        arrival = datetime(2024, 1, 1) + timedelta(seconds=seconds) if is_dated else f"{seconds / 60:.4f}"
        lines.append(f"V{number},{arrival},{dice.uniform(0.01, 0.8):.2f}")
    return scratch_file(f"log-{rows}-{is_dated}.csv", "\n".join(lines) + "\n")


def reading() -> None:
    dated, plain = turn_about([CURRENT.solvm(model("replay"), f"--unit=1={log(100000, is_dated)}", "--until=1h",
                                             "--replications=200") for is_dated in (True, False)])
    served = [run.report["scenarios"][0]["summary"]["facilities.DESK.seizes"]["mean"] for run in (dated, plain)]
    check("the seizes of a dated hour", served[0], served[1])
    million = log(1000000, True)
    replay, sort = turn_about([CURRENT.solvm(model("replay"), f"--unit=1={million}"),
                               ["sort", "-o", million.with_suffix(".sorted"), million]])
    check("the seizes of a million rows", replay.report["facilities"]["DESK"]["seizes"], 1000000)
    head("work", "CPU time", "against", "ratio")
    row("200 short runs on 100,000 dated rows", f"{dated.seconds:.3f} s", "plain numbers",
        f"{dated.seconds / plain.seconds:.2f}")
    row("a replay of a million dated rows", f"{replay.seconds:.3f} s", "`sort`, with a target of 3",
        f"{replay.seconds / sort.seconds:.2f}")
