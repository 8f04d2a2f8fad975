"""Timing and weighing whole processes, and checking what they print."""
import json
import os
import resource
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, List, NamedTuple, Sequence, Union

from .places import TMP

Command = Sequence[Union[str, Path]]
ROUNDS = int(os.environ.get("ROUNDS", "5"))
FEW_ROUNDS = min(ROUNDS, 3)  # for what takes seconds


class Timing(NamedTuple):
    seconds: float  # of CPU, user and system
    elapsed: float
    output: str

    @property
    def report(self) -> Any:
        return json.loads(self.output)


def output_of(command: Command) -> str:
    with open(TMP / "out", "w") as out, open(TMP / "errors", "w") as errors:
        status = subprocess.run(command, stdout=out, stderr=errors).returncode
    if status != 0:
        sys.exit(f"{(TMP / 'errors').read_text()}status {status} from {shlex.join(map(str, command))}")
    return (TMP / "out").read_text()


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: Command) -> Timing:
    cpu, clock = cpu_of_children(), time.perf_counter()
    output = output_of(command)
    return Timing(cpu_of_children() - cpu, time.perf_counter() - clock, output)


def turn_about(commands: Sequence[Command], rounds: int = ROUNDS) -> List[Timing]:
    """The best of each, as noise only adds; run in turn, so that a busy spell falls on all alike."""
    runs = [[timed(command) for command in commands] for _ in range(rounds)]
    return [Timing(min(run.seconds for run in own), min(run.elapsed for run in own), own[0].output)
            for own in zip(*runs)]


def peak_mebibytes(command: Command) -> float:
    """Read from /proc while it runs: a child's own rusage starts at the size of this script."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0.0
    while process.poll() is None:
        for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                peak = int(line.split()[1]) / 1024
        time.sleep(0.002)
    check("the exit status of a run that was weighed", process.returncode, 0)
    return peak


def check(what: str, answer: float, expected: float, tolerance: float = 0.0) -> None:
    if not abs(answer - expected) <= tolerance * expected:
        sys.exit(f"WRONG ANSWER for {what}: {answer}, not {expected}")
