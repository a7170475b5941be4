"""How long the REPL takes to answer a line."""

import sys

from .harness import REPOSITORY, ROUNDS, Bench, Command

LINES = 50
# A game of `examples/`, a question about it, and the answer.
QUESTIONS = [
    ("nim", "1 + 2", "3"),
    ("nim", "nimSum(start)", "2"),
    ("reversi", "bestMove(Black, start, 0, Pass, 0)", "(4, 3)"),
]


def run(bench: Bench) -> None:
    for game, question, answer in QUESTIONS:
        command: Command = [bench.boglc, "repl", REPOSITORY / f"examples/{game}.bgl"]
        runs = [bench.run(command, f"{question}\n" * LINES) for _ in range(ROUNDS)]
        if any(run.output.splitlines() != [answer] * LINES for run in runs):
            sys.exit(f"the REPL did not answer `{question}` with `{answer}` each time")
        print(f"{game}: {question}: {min(run.clock_seconds for run in runs) / LINES * 1000:.1f} ms a line")
