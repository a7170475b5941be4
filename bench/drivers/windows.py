"""Each game as an .exe under Wine, against the Linux game."""

import os
import subprocess
from pathlib import Path

from .harness import REPOSITORY, Bench, Command, mean_and_worst, tool


def run(bench: Bench) -> None:
    wine = start_wine()
    nothing = bench.scratch / "nothing.bgl"
    nothing.write_text("game Nothing\nmain : Int\nmain = 0\n")

    def builds(source: Path) -> list[Command]:
        return [[wine, bench.compile(source, "--target", "windows", ending=".exe")], [bench.compile(source)]]

    start, _ = bench.race(builds(nothing))
    print(f"Wine takes {start.seconds:.3f} s to start a game that does nothing; `net` leaves that out.")
    print("program     Wine s  Linux s  ratio    net")
    ratios, net_ratios = [], []
    for program in bench.programs:
        windows, linux = bench.race(builds(program.source), program.input)
        ratios.append(windows.seconds / linux.seconds)
        net_ratios.append((windows.seconds - start.seconds) / linux.seconds)
        print(f"{program.name:10} {windows.seconds:7.3f} {linux.seconds:8.3f} {ratios[-1]:6.2f} {net_ratios[-1]:6.2f}")
    print(f"{mean_and_worst(ratios)}; net: {mean_and_worst(net_ratios)}")


def start_wine() -> str:
    """Uses the tests' prefix. Wine's services keep the pipes of whatever starts them, so they get none."""
    wine, server = tool("wine"), tool("wineserver")
    prefix = os.environ.setdefault("WINEPREFIX", str(REPOSITORY / "target/wine"))
    Path(prefix).mkdir(parents=True, exist_ok=True)
    os.environ.update(WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe=")
    nowhere = subprocess.DEVNULL
    for command in ([server, "-p60"], [wine, "hostname"]):
        subprocess.run(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, check=False)
    return wine
