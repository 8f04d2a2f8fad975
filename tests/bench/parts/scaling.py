"""How time and memory grow with the size of a model and the length of a run."""
import os
from typing import Callable

from .generated import wide_model
from .measure import FEW_ROUNDS, Command, check, peak_mebibytes, turn_about
from .places import model
from .releases import CURRENT
from .tables import head, row

WAKE_UPS = 3000000


def waiters() -> None:
    head("waiters", "a wake-up among 100", "among 100,000, as a multiple")
    for title, name in (("each on its own array element", "ring"), ("all on one relation", "tokens")):
        few, many = turn_about([CURRENT.solvm(model(name), N=size) for size in (100, 100000)])
        for timing in (few, many):
            check(name, timing.report["time"], WAKE_UPS)
        row(title, f"{few.seconds / WAKE_UPS * 1e9:.0f} ns", f"{many.seconds / few.seconds:.2f}")


def sized(name: str, *arguments: str) -> Callable[[int], Command]:
    return lambda size: CURRENT.solvm(model(name), *arguments, N=size)


def growth() -> None:
    jobs = [("queues of mixed priority, with time-outs", sized("queues"), 50000),
            ("tickets, at `wait until G = K`", sized("crowd", "--set=KIND=1"), 50000),
            ("demands on a stock, at `wait until G ≥ W`", sized("crowd", "--set=KIND=2"), 50000),
            ("waiters with deadlines, at `wait until G > 0 or time - T0 > LIMIT`", sized("crowd", "--set=KIND=3"), 50000),
            ("nested interrupts", sized("interrupts"), 100000),
            ("arrays of variables, facilities and stores", sized("arrays"), 20000),
            ("draws of `discrete` from as many weights", sized("weights"), 100000),
            ("lines of output", sized("printing", "--output", os.devnull), 200000),
            ("processes, names and labels", lambda size: CURRENT.solvm(wide_model(size)), 10000)]
    head("job", "size", "time at ten times the size, as a multiple")
    for title, command_for, size in jobs:
        small, large = turn_about([command_for(size), command_for(10 * size)], FEW_ROUNDS)
        check(title, small.report["variables"]["DONE"], size)
        check(title, large.report["variables"]["DONE"], 10 * size)
        row(title, f"{size:,}", f"{large.seconds / small.seconds:.1f}")
    print()
    head("run", "memory", "at ten times the length")
    for title, name, setting in (("M/M/1", "mm1", "CUSTOMERS"), ("cancelled time-outs", "impatience", "N")):
        commands = (CURRENT.solvm(model(name), **{setting: size}) for size in (2000000, 20000000))
        row(title, *(f"{peak_mebibytes(command):.1f} MiB" for command in commands))
