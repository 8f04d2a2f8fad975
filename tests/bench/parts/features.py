"""What a model pays for asking more: a unit of time, or percentiles."""
import math
import re
import sys
from pathlib import Path
from typing import List

from .measure import Timing, check, peak_mebibytes, turn_about
from .releases import CURRENT, edited
from .tables import head, row, verdict
from .workloads import MM1, WORKLOADS


def cost_cells(plain: Timing, dearer: Timing, most_per_cent: int) -> List[str]:
    per_cent = round(100 * (dearer.seconds / plain.seconds - 1))
    return [f"{per_cent:+}%", verdict(f"at most {most_per_cent}%", per_cent <= most_per_cent)]


def with_time_unit(source: Path) -> Path:
    """The same model in seconds. Each local that is given the time, last in its list, becomes real."""
    text = source.read_text(encoding="utf-8")
    for name in re.findall(r"(\w[\w ]*) ← time;", text):
        text = text.replace(f", {name};", f"; real {name};", 1)
        if f"real {name};" not in text:
            sys.exit(f"{source} must declare {name} last in a list of integers")
    return edited(source, re.sub(r"^begin$", "begin time in seconds;", text, count=1, flags=re.MULTILINE))


def time_unit() -> None:
    head("model", "with `time in`", "target")
    for workload in WORKLOADS:
        variant = workload._replace(source=with_time_unit(workload.source))
        plain, with_unit = turn_about([workload.command(CURRENT), variant.command(CURRENT)], workload.rounds)
        workload.check_report(plain)
        workload.check_report(with_unit)
        row(workload.title, *cost_cells(plain, with_unit, 10))


def percentiles() -> None:
    figures = "--figures=STAY.p95,SERVER.wait_p95"
    plain, with_figures = turn_about([MM1.command(CURRENT), MM1.command(CURRENT, figures)])
    MM1.check_report(plain)
    # The stay is exponential, and so is the wait of the nine in ten who wait at all.
    report = with_figures.report
    check("p95", report["tables"]["STAY"]["p95"], MM1.answer * math.log(1 / 0.05), MM1.tolerance)
    check("wait_p95", report["facilities"]["SERVER"]["wait_p95"], MM1.answer * math.log(0.9 / 0.05), MM1.tolerance)
    short, long = (peak_mebibytes(CURRENT.solvm(MM1.source, figures, CUSTOMERS=size)) for size in (2000000, 20000000))
    head("M/M/1 with `p95` and `wait_p95`", "measured", "target")
    row("time", *cost_cells(plain, with_figures, 15))
    # The C library's pages come and go by a few hundred KiB from run to run.
    row("memory, and at ten times the length", f"{short:.1f} MiB, {long:.1f} MiB", verdict("flat", long < short + 0.5))
