"""Models that nobody tuned for: the speed-up over another release, and the cost of a move."""
import os
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, Dict, List, Optional, Sequence

from .measure import FEW_ROUNDS, Command, check, turn_about
from .places import EXAMPLES, ROOT, model, scratch_file
from .releases import CURRENT, OLD, Release, edited
from .tables import head, row, verdict
from .workloads import EVERYDAY

# The arguments that stretch each example to some millions of moves. Replay gets its long log below.
LENGTHS: Dict[str, List[str]] = {
    "bank": ["--until=1200d"],
    "call-centre": ["--until=300d"],
    "clerk": ["--set=CLIENTS=1000000"],
    "emergency": [f"--data={EXAMPLES / 'emergency.csv'}", "--until=4000d"],
    "factory": ["--until=40000d"],
    "harbour": ["--set=SHIPS=600000"],
    "inventory": ["--until=200000d"],
    "job-shop": ["--until=6000d"],
    "machine-shop": ["--until=2000d"],
    "replay": [],
    "shuttle": ["--set=TRIPS=200000"],
    "skills": ["--until=300d"],
    "terminals": ["--set=MOREHOURS=59"],
    "terminals-atlas": [],
    "two-flows": ["--set=POPULATION=400000"],
}
FIRST_LENGTHS: Dict[str, List[str]] = {
    "bank": ["--until=100000000"],
    "call-centre": ["--set=HOURS=7000"],
    "inventory": ["--set=DAYS=300000"],
    "job-shop": ["--set=JOBS=600000"],
    "machine-shop": ["--set=DAYS=2500"],
    "replay": [],
}
# Each shows a cost that the everyday models do not have.
STUDIES = ["assembly", "spares", "tides"]
LOG_ROWS = 300000
LEAST_MOVES = 500000  # in fewer, starting the process would count


def long_run(release: Release, source: Path, arguments: Sequence[str]) -> Command:
    if source.stem == "replay":
        rows = (f"Visitor {i},{4 * i + i % 3},{1 + i % 5},0\n" for i in range(LOG_ROWS))
        log = scratch_file("log.csv", "Visitor,Arrival,Service,Priority\n" + "".join(rows))
        arguments = [f"--unit=1={log}", f"--unit=2={os.devnull}"]
    elif source.stem == "terminals-atlas":
        # It has no parameter, and in Atlas SOL an entry beyond a table's last limit is an error.
        text = source.read_text(encoding="utf-8")
        source = edited(source, text.replace("WAIT 6 * 60000", "WAIT 3600 * 60000").replace("15000", "60000"))
    return release.solvm(source, *arguments)


def check_length(name: str, report: Any) -> None:
    check(f"the errors of {name}", report["errors"], 0)
    if report["moves"] < LEAST_MOVES:
        sys.exit(f"{name} made only {report['moves']} moves: lengthen its run in {__file__}")


def is_kept(old: Any, new: Any) -> bool:
    """A later release may add keys to a report, and change nothing else."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and is_kept(value, new[key]) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(is_kept, old, new))
    return bool(old == new)


def print_speed_ups(kind: str, pairs: Dict[str, List[Command]]) -> Dict[str, float]:
    speed_ups = {}
    for name, commands in pairs.items():
        old, new = turn_about(commands)
        check_length(name, new.report)
        if not is_kept(old.report, new.report):
            sys.exit(f"WRONG ANSWER for {name}: the two releases' reports differ")
        speed_ups[name] = round(old.seconds / new.seconds, 2)
        row(name, *(f"{run.seconds / run.report['moves'] * 1e9:.0f} ns" for run in (old, new)), f"{speed_ups[name]:.2f}")
    row(f"**{kind}, geometric mean**", "", "", f"{statistics.geometric_mean(speed_ups.values()):.2f}")
    return speed_ups


def common_run(old: Release, name: str) -> Optional[List[Command]]:
    """Of an example, or of its first version if it uses what the old release lacks."""
    source, arguments = EXAMPLES / f"{name}.sol", LENGTHS[name]
    if subprocess.run([old.build / "solc", "--check", source], capture_output=True).returncode != 0:
        if name not in FIRST_LENGTHS:
            return None
        source, arguments = ROOT / "tests" / "fixtures" / "models" / source.name, FIRST_LENGTHS[name]
    return [long_run(release, source, arguments) for release in (old, CURRENT)]


def speed_up() -> None:
    if not OLD:
        print("Not measured: OLD names no other release's build.")
        return
    releases = (OLD, CURRENT)
    head("model", f"a move in {OLD.number}", "in this release", "times as fast")
    print_speed_ups("everyday models", {each.name: [each.command(release) for release in releases] for each in EVERYDAY})
    print_speed_ups("studies", {name: [release.solvm(model(name)) for release in releases] for name in STUDIES})
    runs = {name: common_run(OLD, name) for name in LENGTHS}
    examples = print_speed_ups("examples", {name: commands for name, commands in runs.items() if commands})
    print()
    head("examples", "target")
    row("geometric mean", verdict("at least 1.25", round(statistics.geometric_mean(examples.values()), 2) >= 1.25))
    row("the least speed-up", verdict("at least 1", min(examples.values()) >= 1))
    row("replay", verdict("at least 2", examples["replay"] >= 2))


def cost_of_a_move() -> None:
    head("example", "million moves", "a move")
    for source in sorted(EXAMPLES.glob("*.sol"), key=lambda path: path.stem):
        if source.stem not in LENGTHS:
            sys.exit(f"{source} needs a length in {__file__}")
        timing = turn_about([long_run(CURRENT, source, LENGTHS[source.stem])], FEW_ROUNDS)[0]
        check_length(source.stem, timing.report)
        moves = timing.report["moves"]
        row(source.stem, f"{moves / 1e6:.1f}", f"{timing.seconds / moves * 1e9:.0f} ns")
