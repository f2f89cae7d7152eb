"""Print the benchmark. It fails only if the versions of the model disagree."""

import argparse
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from misfits.engine.dispatch import cores
from misfits.engine.simulation import versions

from .sections import ON_REQUEST, USUAL, Disagreement


def processor() -> str:
    described = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", described.read_text()) if described.exists() else None
    return name[1] if name else platform.processor() or platform.machine()


def main(arguments: list[str] | None = None) -> None:
    sections = USUAL | ON_REQUEST
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default {', '.join(USUAL)}; on request {', '.join(ON_REQUEST)}")
    parser.add_argument("--scale", type=float, default=1.0, help="a share of the work, to check that it runs")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in sections]:
        parser.error(f"there is no section {unknown[0]}. There are {', '.join(sections)}.")
    if not 0 < options.scale <= 1:
        parser.error(f"--scale must be above 0 and at most 1; got {options.scale}.")

    print(f"{processor()}, {cores()} cores, {platform.system()} {platform.machine()}")
    print(", ".join(f"{name} {number}" for name, number in (versions() | {"mesa": version("mesa")}).items()))
    if options.scale < 1:
        print(f"At scale {options.scale} these figures are not the benchmark's.")
    for name in options.names or USUAL:
        print(f"\n{name}: {sections[name].__doc__}", flush=True)
        try:
            table = pd.DataFrame(sections[name](options.scale))
        except Disagreement as error:
            sys.exit(str(error))
        print(table.to_string(index=False, na_rep="", float_format=_rounded), flush=True)


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


if __name__ == "__main__":
    main()
