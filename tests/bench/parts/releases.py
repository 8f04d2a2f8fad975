"""The builds of sol that are measured: this one, and the one that OLD names."""
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from .measure import Command, output_of
from .places import ROOT, TMP, scratch_file


class Release(NamedTuple):
    build: Path

    @property
    def number(self) -> str:
        return output_of([self.build / "solvm", "--version"]).split()[-1]

    def solvm(self, source: Path, *arguments: str, **settings: int) -> Command:
        """Compiles the source, and gives the command for a JSON report of it."""
        bytecode = Path(tempfile.mkdtemp(dir=TMP)) / "model.sqb"
        output_of([self.build / "solc", source, "-o", bytecode])
        sets = [f"--set={name}={value}" for name, value in settings.items()]
        quiet = [] if "--output" in arguments else ["--quiet"]
        return [self.build / "solvm", bytecode, "--format=json", *quiet, *arguments, *sets]


def release_in(build: Path) -> Release:
    if not all((build / program).is_file() for program in ("solc", "solvm")):
        sys.exit(f"{build} must be a directory that holds solc and solvm")
    return Release(build.resolve())


def edited(source: Path, text: str) -> Path:
    """A variant of a model. One that came out unchanged would be measured in its place unnoticed."""
    if text == source.read_text(encoding="utf-8"):
        sys.exit(f"{source} lacks the text that the benchmark replaces")
    return scratch_file(f"edited-{source.name}", text)


CURRENT = release_in(ROOT / os.environ.get("BUILD", "build"))
OLD = release_in(Path(os.environ["OLD"])) if os.environ.get("OLD") else None
