"""Builds programs and times them."""

import platform
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

BENCH = Path(__file__).resolve().parent.parent
REPOSITORY = BENCH.parent
ROUNDS = 5
# In a mean, a smaller ratio counts as this one, so that an outlier cannot carry it.
FLOOR = 0.2
# What games are compiled for by default.
PROCESSOR = ["-march=x86-64-v2"] if platform.machine() == "x86_64" else []

Command = Sequence[str | Path]


class MissingToolError(Exception):
    """A section cannot run on this machine."""


@dataclass(frozen=True)
class Program:
    name: str
    size: int

    @property
    def source(self) -> Path:
        return BENCH / f"{self.name}.bgl"

    @property
    def input(self) -> str:
        return f"{self.size}\n"


@dataclass(frozen=True)
class Run:
    seconds: float
    """Processor time, with that of any children."""
    clock_seconds: float
    peak_kib: int
    output: str

    @property
    def result(self) -> str:
        return (self.output.split() or [""])[-1]


class Bench:
    def __init__(self, boglc: Path, scratch: Path, programs: list[Program], *, longer: bool) -> None:
        self.boglc = boglc
        self.scratch = scratch
        self.programs = programs
        self.longer = longer
        self._measure = scratch / "measure"
        subprocess.run(["cc", "-O2", BENCH / "drivers/measure.c", "-o", self._measure], check=True)

    def run(self, command: Command, stdin: str = "", status: int = 0) -> Run:
        """Stops the benchmark if the command ends with another status."""
        done = subprocess.run([self._measure, *command], input=stdin, capture_output=True, text=True, check=False)
        if done.returncode != status:
            sys.exit(f"{command[0]} failed: {done.stderr}")
        seconds, clock_seconds, peak = done.stderr.split()[-3:]
        return Run(float(seconds), float(clock_seconds), int(peak), done.stdout)

    def turns(self, commands: Sequence[Command], stdin: str = "", rounds: int = ROUNDS) -> list[list[Run]]:
        """The runs of each command. They take turns, so that noise falls on all alike."""
        turns = [[self.run(command, stdin) for command in commands] for _ in range(rounds)]
        return [list(runs) for runs in zip(*turns, strict=True)]

    def race(self, commands: Sequence[Command], stdin: str = "", rounds: int = ROUNDS) -> list[Run]:
        """The best run of each command. All must give the same result."""
        runs = self.turns(commands, stdin, rounds)
        results = {run.result for each in runs for run in each}
        if len(results) != 1:
            sys.exit(f"{commands[0][0]}: the results differ: {sorted(results)}")
        return [best(each) for each in runs]

    def compile(self, source: Path, *options: str, ending: str = "") -> Path:
        game = self.scratch / (source.stem + ending)
        self.run([self.boglc, source, *options, "-o", game])
        return game


def all_programs() -> list[Program]:
    rows = (row.split() for row in (BENCH / "sizes.tsv").read_text().splitlines())
    return [Program(name, int(size)) for name, size in rows]


def best(runs: Iterable[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def mean_and_worst(ratios: Sequence[float]) -> str:
    return f"geometric mean {geometric_mean(max(ratio, FLOOR) for ratio in ratios):.2f}, worst {max(ratios):.2f}"


def tool(*names: str) -> str:
    """The first of these programs that is installed."""
    for name in names:
        if found := shutil.which(name):
            return found
    raise MissingToolError(f"`{names[-1]}` is not installed")
