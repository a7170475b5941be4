"""The playground in Chromium, from Play to the first board."""

import subprocess

from .harness import REPOSITORY, ROUNDS, Bench, MissingToolError, tool


def run(_bench: Bench) -> None:
    tool("chromium")
    if not (REPOSITORY / "dist/playground/index.html").exists():
        raise MissingToolError("the site is not built; run scripts/playground first")
    command = [tool("npm"), "run", "--silent", "bench", "--", str(ROUNDS)]
    subprocess.run(command, cwd=REPOSITORY / "playground", check=True)
