"""Where the benchmark's files are, and where it keeps those that it makes."""
import tempfile
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent.parent
EXAMPLES = ROOT / "examples"
_SCRATCH = tempfile.TemporaryDirectory()
TMP = Path(_SCRATCH.name)


def model(name: str) -> Path:
    return BENCH / "models" / f"{name}.sol"


def scratch_file(name: str, text: str) -> Path:
    path = TMP / name
    path.write_text(text, encoding="utf-8")
    return path
