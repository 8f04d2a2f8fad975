"""The search on problems whose answers are known: how often it is right, and what it costs."""
import csv
import os
import re
import statistics
from typing import Any, List, Set, Tuple

from .measure import FEW_ROUNDS, Command, check, peak_mebibytes, timed, turn_about
from .places import ROOT, scratch_file
from .releases import CURRENT
from .tables import head, row, verdict

PROBLEMS = ROOT / "tests" / "fixtures" / "problems"
SEEDS = int(os.environ.get("SEEDS", "20"))
FLOWLINE = ["--set=RATES=50", "--set=PLACES=50", "--vary=R1=1:48", "--vary=R2=1:48", "--vary=B2=1:49",
            "--require=R1 + R2 <= 49", "--maximize=THROUGHPUT", "--tolerance=0.1"]
KOENIG = ["--vary=LOW=20:80", "--vary=TOP=40:100", "--require=LOW <= TOP", "--minimize=COST", "--tolerance=0.5"]
RQ = ["--warmup=10000", "--until=20000", "--vary=R=1:100", "--vary=Q=1:100", "--require=FILL >= 0.95",
      "--minimize=COST"]


def command_for(name: str, options: List[str]) -> Command:
    return CURRENT.solvm(PROBLEMS / f"{name}.sol", *options)


def good_settings(name: str) -> Set[Tuple[int, ...]]:
    with open(PROBLEMS / f"{name}-best.csv", newline="") as file:
        return {tuple(map(int, line[:-1])) for line in list(csv.reader(file))[1:]}


def solve(name: str, options: List[str], names: List[str], good: Set[Tuple[int, ...]], most_runs: int) -> None:
    command = command_for(name, options)
    timings = [timed([*command, f"--seed={seed}"]) for seed in range(1, SEEDS + 1)]
    reports: List[Any] = [timing.report for timing in timings]
    right = sum(tuple(report["best"]["parameters"][own] for own in names) in good for report in reports)
    runs = [report["total_runs"] for report in reports]
    row(name, f"{right} of {SEEDS}", f"{statistics.mean(runs):,.0f}", f"{max(runs):,}",
        f"{statistics.mean(timing.seconds for timing in timings):.2f} s",
        verdict(f"95% and {most_runs:,} runs", 20 * right >= 19 * SEEDS and max(runs) <= most_runs))


def tutorials_rota() -> None:
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    model, calls = (scratch_file(name, re.findall(rf"Save this as `{name}`:\s*```\w*\n(.*?)```", page, re.S)[0])
                    for name in ("day.sol", "calls.csv"))
    timing = timed(CURRENT.solvm(model, f"--data={calls}", "--until=8h", "--period=1h", "--set=ROTA=7,7,7,7,7,7,7,7",
                                 "--vary=ROTA=4:12", "--minimize=PAID", "--require=wait_within_20@* >= 0.8", "--jobs=2"))
    total = timing.report["best"]["summary"]["figures.PAID"]["mean"]
    row("the tutorial's rota, `--jobs 2`", f"{total:.0f} agent-hours in {timing.elapsed:.1f} s",
        verdict("57 in 30 s", total <= 57 and timing.elapsed < 30))


def costs() -> None:
    """A search's runs are of many settings, but each makes the same 2,050 jobs."""
    search = command_for("flowline", FLOWLINE)
    runs = timed(search).report["total_runs"]
    plain = command_for("flowline", [*FLOWLINE[:2], "--figures=THROUGHPUT", "--no-report", f"--replications={runs}",
                                     "--set=R1=17", "--set=R2=17", "--set=B2=21"])
    one, two, alone = turn_about([search, [*search, "--jobs=2"], plain], FEW_ROUNDS)
    check("--jobs 2", one.output == two.output, True)
    row("flowline, against as many plain replications", f"{one.seconds / alone.seconds:.2f} times as long",
        verdict("1.1", one.seconds < 1.1 * alone.seconds))
    row("flowline, `--jobs 2` against `--jobs 1`", f"{one.elapsed / two.elapsed:.2f} times as fast",
        verdict("1.7", one.elapsed >= 1.7 * two.elapsed))
    # Only the rates grow: larger buffers would fill with jobs, which is the model's memory and not the search's.
    small, large = (peak_mebibytes(command_for("flowline", [
        f"--set=RATES={size}", "--set=PLACES=50", "--vary=B2=1:48", *(f"--vary={name}=1:{size - 2}" for name in ("R1", "R2")),
        f"--require=R1 + R2 < {size}", "--maximize=THROUGHPUT", "--tolerance=2%"])) for size in (50, 50000))
    row("peak memory, with 10⁵ settings and with 10¹¹", f"{small:.1f} and {large:.1f} MiB",
        verdict("no growth", large < 1.5 * small))


def search() -> None:
    head("problem", "a good setting", "mean runs", "most runs", "mean CPU time", "target")
    solve("flowline", FLOWLINE, ["R1", "R2", "B2"], good_settings("flowline"), 100000)
    solve("koenig", KOENIG, ["LOW", "TOP"], good_settings("koenig"), 15000)
    solve("rq", RQ, ["R", "Q"], {(3, 4)}, 3000)
    print()
    head("search", "measured", "target")
    tutorials_rota()
    costs()
