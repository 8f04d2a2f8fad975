"""The benchmark models, with their sizes, right answers and targets."""
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Dict, NamedTuple, Optional, Tuple

from .measure import FEW_ROUNDS, ROUNDS, Command, Timing, check
from .places import EXAMPLES, model
from .releases import Release


class Workload(NamedTuple):
    name: str  # of its baseline, and among the models of Cimba and SimPy
    title: str
    source: Path
    settings: Dict[str, int]  # of solvm
    sizes: Tuple[int, ...]  # the same for the peers; the last is the length of the run
    figure: str  # the path of the answer in the report
    answer: float
    tolerance: float = 0.02
    target: Optional[float] = None  # the most time, as a multiple of the baseline's
    most_mebibytes: Optional[int] = None  # a target too
    simpy_share: Optional[int] = None  # SimPy makes this much shorter a run
    rounds: int = ROUNDS

    def command(self, release: Release, *arguments: str) -> Command:
        return release.solvm(self.source, *arguments, **self.settings)

    def check_report(self, timing: Timing) -> None:
        answer = reduce(getitem, self.figure.split("."), timing.report)
        check(f"{self.title} in solvm", answer, self.answer, self.tolerance)

    def check_peer(self, peer: str, timing: Timing, share: int = 1) -> None:
        answer = end_of_hold(self.sizes[0], self.sizes[1] // share) if self.name == "hold" else self.answer
        check(f"{self.title} in {peer}", float(timing.output), answer, self.tolerance * share**0.5)


def end_of_hold(pending: int, events: int) -> float:
    return (events - pending) * 1e6 / pending


def hold(pending: int, events: int, simpy_share: int, rounds: int, most_mebibytes: Optional[int] = None) -> Workload:
    return Workload("hold", f"hold, {pending:,} pending", model("hold"), {"PENDING": pending, "EVENTS": events},
                    (pending, events), "time", end_of_hold(pending, events), simpy_share=simpy_share, rounds=rounds,
                    most_mebibytes=most_mebibytes)


def everyday(name: str, feature: str, parameter: str, size: int, figure: str, answer: float, target: float) -> Workload:
    return Workload(name, f"{name}: {feature}", model(name), {parameter: size}, (size,), figure, answer, target=target)


# The answers of calls (Erlang A), jobs (a Jackson network), M/M/1 and hold are from theory. The
# others are what solvm, the baseline and Cimba agree on.
EVERYDAY = [
    everyday("calls", "a store with time-outs", "CALLS", 3000000, "tables.ANSWERED AFTER.mean", 145.54, 0.9),
    everyday("jobs", "`new`, `activate`, arrays, loops", "JOBS", 1500000, "tables.THROUGH.mean", 3800, 1.15),
    everyday("clinic", "procedures, priorities, lognormal", "PATIENTS", 1500000, "tables.STAY.mean", 2895, 1.0),
    everyday("buffers", "`wait until`", "PARTS", 1500000, "time", 2.006e8, 1.2),
]
MM1 = Workload("mm1", "M/M/1", model("mm1"), {"CUSTOMERS": 10000000}, (10000000,),
               "tables.STAY.mean", 10000, tolerance=0.04, target=1.0, simpy_share=20)
TERMINALS = Workload("terminals", "terminals", EXAMPLES / "terminals.sol", {"MOREHOURS": 199}, (720000000,),
                     "facilities.LINE.utilization", 0.864, target=1.25, simpy_share=10)
WORKLOADS = [*EVERYDAY, MM1, TERMINALS, hold(1000, 10000000, 10, ROUNDS),
             hold(1000000, 10000000, 5, FEW_ROUNDS, most_mebibytes=64)]
