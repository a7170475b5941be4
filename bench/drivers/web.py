"""Each game as a page in Chromium, against the native game."""

import json
import subprocess
import sys

from .harness import REPOSITORY, Bench, Command, mean_and_worst, tool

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
        game = bench.compile(program.source)
        timer: Command = [node, WEB / "tools/time.js", page, "1", str(program.size)]
        page_runs, native_runs = bench.turns([timer, [game]], program.input)
        timings = [json.loads(run.output) for run in page_runs]
        results = {timing["result"] for timing in timings} | {run.result for run in native_runs}
        if len(results) != 1:
            sys.exit(f"{program.name}: the results differ: {sorted(results)}")
        # A page has only the clock.
        seconds = min(timing["seconds"][0] for timing in timings)
        native_seconds = min(run.clock_seconds for run in native_runs)
        ratios.append(seconds / native_seconds)
        print(f"{program.name:10} {seconds:7.3f} {native_seconds:9.3f} {ratios[-1]:6.2f}")
    print(mean_and_worst(ratios))
