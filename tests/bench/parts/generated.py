"""Sources too large to keep."""
from pathlib import Path

from .places import EXAMPLES, scratch_file


def wide_model(processes: int) -> Path:
    """Many processes, names and labels: ten lines to a process."""
    lines = ["begin integer DONE;"]
    lines += [f"integer COUNT {i}; facility MACHINE {i};" for i in range(processes)]
    for i in range(processes):
        lines += [f"process JOB {i};", "begin integer PASS, STARTED;", f"AGAIN {i}: STARTED ← time;",
                  f"  seize MACHINE {i};", f"  wait {1 + i % 7}:20;", f"  release MACHINE {i};",
                  f"  COUNT {i} ← COUNT {i} + time - STARTED;", f"  PASS ← PASS + 1; if PASS < 2 then go to AGAIN {i};",
                  "  DONE ← DONE + 1 end;"]
    return scratch_file(f"wide{processes}.sol", "\n".join(lines + ["end.\n"]))


def long_model(lines: int) -> Path:
    """The processes of the terminals example over and over, comments and all."""
    head, keyword, rest = (EXAMPLES / "terminals.sol").read_text(encoding="utf-8").partition("  process ")
    body = keyword + rest[:rest.rindex("end.")].rstrip() + ";\n"
    copies = (body.replace("process ", f"process P{i} ") for i in range(lines // body.count("\n") + 1))
    return scratch_file("long.sol", head + "".join(copies) + "end.\n")
