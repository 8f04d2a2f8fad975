"""The speed of solc."""
from .generated import long_model, wide_model
from .measure import FEW_ROUNDS, output_of, turn_about
from .places import TMP
from .releases import CURRENT
from .tables import head, row


def lines_a_second() -> None:
    head("source", "size", "million lines a second")
    bytecode = TMP / "compiled.sqb"
    for title, source in (("the terminals example, repeated", long_model(1000000)),
                          ("dense, with 700,000 declarations", wide_model(100000))):
        timing = turn_about([[CURRENT.build / "solc", source, "-o", bytecode]], FEW_ROUNDS)[0]
        output_of([CURRENT.build / "solvm", bytecode, "--until=0", "--quiet", "--no-report"])
        lines = source.read_bytes().count(b"\n")
        row(title, f"{lines:,} lines, {source.stat().st_size / 1e6:.0f} MB", f"{lines / timing.seconds / 1e6:.2f}")
