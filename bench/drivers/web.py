"""Each game as a page in Chromium, against the native game."""

import json
import subprocess
import sys

from .harness import REPOSITORY, ROUNDS, Bench, mean_and_worst, tool

WEB = REPOSITORY / "web"


def run(bench: Bench) -> None:
    node = tool("node")
    tool("chromium")
    if not (WEB / "node_modules").exists():
        subprocess.run([tool("npm"), "ci", "--silent"], cwd=WEB, check=True)
    print("program     page s  native s  ratio")
    ratios = []
    for program in bench.programs:
        page = bench.compile(program.source, "--target", "web", ending=".html")
        timed = json.loads(bench.run([node, WEB / "tools/time.js", page, str(ROUNDS), str(program.size)]).output)
        (native,) = bench.race([[bench.compile(program.source)]], program.input)
        if timed["result"] != native.result:
            sys.exit(f"{program.name}: the page gives {timed['result']}, and the native game {native.result}")
        # A page has only the clock.
        seconds = min(timed["seconds"])
        ratios.append(seconds / native.clock_seconds)
        print(f"{program.name:10} {seconds:7.3f} {native.clock_seconds:9.3f} {ratios[-1]:6.2f}")
    print(mean_and_worst(ratios))
