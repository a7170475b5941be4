"""Builds boglc and measures it. With no names, every section runs, on every program."""

import argparse
import subprocess
import tempfile
from pathlib import Path
from types import ModuleType

from . import compiling, marking, native, playground, playtest, repl, web, windows
from .harness import REPOSITORY, Bench, MissingToolError, all_programs

# Each has a `run(bench)`, and a docstring whose first line is its heading.
SECTIONS: dict[str, ModuleType] = {
    "native": native,
    "compile": compiling,
    "web": web,
    "windows": windows,
    "playground": playground,
    "playtest": playtest,
    "repl": repl,
    "marking": marking,
}
USING_PROGRAMS = {"native", "web", "windows"}


def heading(section: str) -> str:
    return (SECTIONS[section].__doc__ or "").splitlines()[0]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="sections:\n" + "\n".join(f"  {section:11} {heading(section)}" for section in SECTIONS),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", help="only these sections, and only these programs of sizes.tsv")
    parser.add_argument("--boglc", type=Path, help="use this compiler instead of building one")
    parser.add_argument("--longer", action="store_true", help="also show peak memory on a much longer run")
    arguments = parser.parse_args()

    names: list[str] = arguments.names
    programs = [program for program in all_programs() if program.name in names]
    if unknown := set(names) - set(SECTIONS) - {program.name for program in programs}:
        parser.error(f"no such section or program: {', '.join(sorted(unknown))}")
    sections = [section for section in SECTIONS if section in names or not names]
    if programs and not USING_PROGRAMS.intersection(sections):
        sections.insert(0, "native")

    if not arguments.boglc:
        subprocess.run(["cargo", "build", "--release"], cwd=REPOSITORY, check=True)
    boglc: Path = (arguments.boglc or REPOSITORY / "target/release/boglc").resolve()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(boglc, Path(scratch), programs or all_programs(), longer=arguments.longer)
        for section in sections:
            print(f"== {heading(section)}")
            try:
                SECTIONS[section].run(bench)
            except MissingToolError as missing:
                print(f"SKIPPED: {missing}")
            print()
