"""solvm beside bare C, Cimba and SimPy."""
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Dict, Optional

from .measure import Command, output_of, peak_mebibytes, timed, turn_about
from .places import BENCH, TMP
from .releases import CURRENT, OLD
from .tables import head, row, verdict
from .workloads import WORKLOADS, Workload

# Those of Cimba's own benchmark, short of the profile.
CIMBA_FLAGS = ["-std=c2x", "-D_POSIX_C_SOURCE=200809L", "-O3", "-flto", "-DNDEBUG", "-DNLOGINFO", "-DNASSERT"]


def build(name: str, arguments: Command) -> Path:
    output_of([*shlex.split(os.environ.get("CC", "cc")), "-o", TMP / name, *arguments, "-lm"])
    return TMP / name


def find_cimba() -> Optional[Path]:
    if not os.environ.get("CIMBA"):
        return None
    place = Path(os.environ["CIMBA"]).resolve()
    if place.is_file():
        return place
    if not (place / "include" / "cimba.h").is_file():
        sys.exit(f"CIMBA must be a program built from {BENCH / 'cimba'}, or a prefix that holds include/cimba.h")
    return build("cimba", [*CIMBA_FLAGS, f"-I{place}/include", *sorted((BENCH / "cimba").glob("*.c")),
                           f"-L{place}/lib", f"-Wl,-rpath,{place}/lib", "-lcimba", "-lpthread"])


def find_simpy() -> Optional[Command]:
    if os.environ.get("SIMPY") == "no":
        return None
    for python in (sys.executable, "/usr/bin/python3"):
        if Path(python).exists() and subprocess.run([python, "-c", "import simpy"], capture_output=True).returncode == 0:
            return [python, BENCH / "simpy_models.py"]
    return None


def simpy_cell(simpy: Command, workload: Workload, baseline: float) -> str:
    if not workload.simpy_share:
        return "no model"
    sizes = (*workload.sizes[:-1], workload.sizes[-1] // workload.simpy_share)
    timing = timed([*simpy, workload.name, *map(str, sizes)])
    workload.check_peer("SimPy", timing, workload.simpy_share)
    return f"{timing.seconds * workload.simpy_share / baseline:.0f}"


def target_cell(workload: Workload, ratio: float, mebibytes: int) -> str:
    if workload.target:
        return verdict(f"at most {workload.target}", ratio <= workload.target)
    if workload.most_mebibytes:
        return verdict(f"at most {workload.most_mebibytes} MiB", mebibytes <= workload.most_mebibytes)
    return "none"


def print_contest(workload: Workload, cimba: Optional[Path], simpy: Optional[Command]) -> None:
    sizes = [str(size) for size in workload.sizes]
    baseline = build(workload.name, ["-O2", BENCH / "baselines" / f"{workload.name}.c"])
    commands: Dict[str, Command] = {"C": [baseline, *sizes], "solvm": workload.command(CURRENT)}
    if OLD:
        commands["old"] = workload.command(OLD)
    if cimba:
        commands["Cimba"] = [cimba, workload.name, *sizes]
    timings = dict(zip(commands, turn_about(list(commands.values()), workload.rounds)))
    for name, timing in timings.items():
        if name in ("solvm", "old"):
            workload.check_report(timing)
        else:
            workload.check_peer(name, timing)
    ratios = {name: round(timing.seconds / timings["C"].seconds, 2) for name, timing in timings.items()}
    others = [f"{ratios[name]:.2f}" for name in ("old", "Cimba") if name in ratios]
    if simpy:
        others.append(simpy_cell(simpy, workload, timings["C"].seconds))
    mebibytes = round(peak_mebibytes(commands["solvm"]))
    row(workload.title, f"{timings['solvm'].seconds:.2f} s", f"{mebibytes} MiB",
        f"{ratios['solvm']:.2f}", target_cell(workload, ratios["solvm"], mebibytes), *others)


def compare() -> None:
    cimba, simpy = find_cimba(), find_simpy()
    others = [OLD and OLD.number, cimba and "Cimba", simpy and "SimPy"]
    head("model", "solvm", "memory", "solvm / C", "target", *(f"{name} / C" for name in others if name))
    for workload in WORKLOADS:
        print_contest(workload, cimba, simpy)
