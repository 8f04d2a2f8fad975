"""Reads one sweep of six replications as JSON, CSV and HTML, and works out its summaries afresh."""
import csv
import json
import math
import re
import statistics
import sys
from pathlib import Path
from xml.etree import ElementTree

T_FOR_SIX_RUNS = 2.570581835636
experiment, table, page = (Path(path).read_text(encoding="utf-8") for path in sys.argv[1:])
scenarios = json.loads(experiment)["scenarios"]
rows = list(csv.DictReader(table.splitlines(), strict=True))
assert len(rows) == 12 and len(scenarios[1]["summary"]) > 50

for section, subtracts in (("summary", False), ("difference", True)):
    for figure, summary in scenarios[1][section].items():
        values = [float(row[figure]) - subtracts * float(first[figure]) for first, row in zip(rows[:6], rows[6:])]
        mean, half = statistics.mean(values), T_FOR_SIX_RUNS * statistics.stdev(values) / math.sqrt(6)
        for key, expected in (("n", 6), ("mean", mean), ("low", mean - half), ("high", mean + half)):
            assert math.isclose(summary[key], expected, rel_tol=1e-9, abs_tol=1e-9), (section, figure, key)

charts = [ElementTree.fromstring(chart) for chart in re.findall(r"<svg.*?</svg>", page, re.S)]
assert len(charts) > 10
