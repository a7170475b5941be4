"""Playtest: Connect Four on one core, against a BoGL program that makes the same random moves itself."""

import re

from .harness import REPOSITORY, Bench, best

GAMES = 2_000_000
EXAMPLE = REPOSITORY / "examples/connect-four.bgl"
MANY_RESULTS = "game Many\nmain : Int\nmain = random(1000000000000)\n"
SELF_PLAY = """
redWins : (Int, Int) -> (Int, Int)
redWins(games, wins) = while games > 0 do (games - 1, if play == RedWins then wins + 1 else wins)
"""


def run(bench: Bench) -> None:
    # The same rules, with nothing shown. Playtest tries one column past each edge too.
    rules = re.sub(r'\bshow (".*"|\w+) in\b', "", EXAMPLE.read_text())
    source = bench.scratch / "self-play.bgl"
    source.write_text(re.sub(r"\binput\b", "(random(9) - 1)", rules) + SELF_PLAY)
    itself = bench.compile(source, "--entry", f"redWins({GAMES}, 0)", "--boards", "none", "--cpu", "native")
    options = ["--seed", "1", "--jobs", "1", "--games"]
    ours, theirs = map(best, bench.turns([[bench.boglc, "playtest", EXAMPLE, *options, str(GAMES)], [itself]]))
    print(
        f"{GAMES / ours.seconds / 1e6:.2f} million games a second, "
        f"{ours.seconds / theirs.seconds:.2f} x the time of the program that plays itself"
    )
    source.write_text(MANY_RESULTS)
    few, many = (bench.run([bench.boglc, "playtest", source, *options, str(games)]) for games in (GAMES, 10 * GAMES))
    print(f"ten times the games, each with a result of its own: {many.peak_kib / few.peak_kib:.2f} x the memory")
