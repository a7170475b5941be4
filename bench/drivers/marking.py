"""Marking a class: 300 versions of Nim, each against 20 examples."""

import json
import os
import sys
from pathlib import Path

from .harness import REPOSITORY, Bench, Command, Run

PUPILS = 300
ROUNDS = 3
SUMS = [(a, b) for a in range(1, 5) for b in range(1, 4)]
EXAMPLES = [
    *(f"-- >>> nimAdd({a}, {b})\n-- {a ^ b}" for a, b in SUMS),
    *(f"-- >>> heap(start, {row})\n-- {row + 2}" for row in (1, 2, 3)),
    *(f"-- >>> heap(take(start, ({x}, 3)), 3)\n-- {x - 1}" for x in (1, 2, 3, 4)),
    "-- >>> play\n-- <<< (1, 3)\n-- <<< (1, 1)\n-- ComputerWins",
]


def run(bench: Bench) -> None:
    folder, marks = bench.scratch / "class", bench.scratch / "marks.txt"
    write_class(folder)
    marks.write_text("\n".join(EXAMPLES) + "\n")
    command: Command = [bench.boglc, "test", folder, "--examples", marks, "--keep-going", "--report", "json"]
    cores = os.sched_getaffinity(0)
    try:
        os.sched_setaffinity(0, [min(cores)])
        alone = mark(bench, command)
    finally:
        os.sched_setaffinity(0, cores)
    together = mark(bench, command)
    each = alone.clock_seconds / (PUPILS * len(EXAMPLES)) * 1000
    print(f"one core: {alone.clock_seconds:.1f} s, {each:.2f} ms an example, {alone.peak_kib} KiB")
    speed = alone.clock_seconds / together.clock_seconds
    print(f"{len(cores)} cores: {together.clock_seconds:.1f} s, {speed:.2f} x as fast, {together.peak_kib} KiB")


def write_class(folder: Path) -> None:
    """No two programs are the same. One in ten has a wrong rule, and one in twenty a type error."""
    folder.mkdir()
    nim = (REPOSITORY / "examples/nim.bgl").read_text()
    for pupil in range(PUPILS):
        text = nim.replace("It is your turn.", f"It is your turn, pupil {pupil}.")
        if pupil % 10 == 0:
            text = text.replace("x <= y + 2", "x <= y + 1")
        if pupil % 20 == 1:
            text += "\nspare : Int\nspare = True\n"
        (folder / f"pupil{pupil}.bgl").write_text(text)


def mark(bench: Bench, command: Command) -> Run:
    runs = [bench.run(command, status=1) for _ in range(ROUNDS)]
    for run in runs:
        rows = json.loads(run.output)
        full_marks = sum(row["passed"] == len(EXAMPLES) for row in rows)
        if (len(rows), full_marks) != (PUPILS, PUPILS - PUPILS // 10):
            sys.exit(f"{len(rows)} files were marked, and {full_marks} got full marks")
    return min(runs, key=lambda run: run.clock_seconds)
