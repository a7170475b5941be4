"""Compile time: against gcc, and as programs grow tenfold."""

import re

from .harness import BENCH, PROCESSOR, Bench, tool


def run(bench: Bench) -> None:
    output = bench.scratch / "compiled"
    for name in ("connect4", "chess"):
        ours, gcc = bench.race(
            [
                [bench.boglc, BENCH / f"{name}.bgl", "-o", output],
                [tool("gcc"), "-O2", *PROCESSOR, BENCH / f"{name}.c", "-o", output],
            ],
            rounds=10,
        )
        print(f"{name}: {ours.seconds * 1000:.1f} ms, {ours.seconds / gcc.seconds:.2f} x gcc -O2, {ours.peak_kib} KiB")
    chess = (BENCH / "chess.bgl").read_text()
    growth(bench, "chess to ten copies of it", chess, copies(chess, 10))
    growth(bench, "300 to 3,000 functions", chain(300, cyclic=False), chain(3000, cyclic=False))
    growth(bench, "the same in one cycle", chain(300, cyclic=True), chain(3000, cyclic=True))


def growth(bench: Bench, title: str, small_text: str, large_text: str) -> None:
    sources = {bench.scratch / "small.bgl": small_text, bench.scratch / "large.bgl": large_text}
    for source, text in sources.items():
        source.write_text(text)
    small, large = bench.race([[bench.boglc, source, "-o", bench.scratch / "compiled"] for source in sources])
    print(
        f"{title}: {small.seconds:.3f} s to {large.seconds:.3f} s, "
        f"{large.seconds / small.seconds:.1f} x the time, {large.peak_kib / small.peak_kib:.1f} x the memory"
    )


def copies(source: str, count: int) -> str:
    """A program with each value and function of `source` many times over, all of them in use."""
    signatures = list(re.finditer(r"^(\w+) :", source, re.MULTILINE))
    names = re.compile(rf"\b({'|'.join(signature[1] for signature in signatures)})\b")
    types, definitions = source[: signatures[0].start()], source[signatures[0].start() :]
    renamed = [names.sub(rf"\1_{copy}", definitions) for copy in range(count)]
    total = " + ".join(f"main_{copy}" for copy in range(count))
    return "\n".join([types, *renamed, "main : Int", f"main = {total}", ""])


def chain(count: int, *, cyclic: bool) -> str:
    """A program whose functions each call two others."""
    lines = ["game Chain", "type Board = Array (7, 6) of {X, O, Empty}", "start : Board", "start!(x, y) = Empty"]
    for index in range(count):
        near, far = (
            f"f{callee % count}({board}, n - {step})" if callee >= 0 or cyclic else "n"
            for callee, board, step in [(index - 1, "place(X, b, (n % 7 + 1, 1))", 1), (index // 2 - 1, "b", 2)]
        )
        lines.append(f"f{index} : (Board, Int) -> Int")
        lines.append(f"f{index}(b, n) = if n < 1 then count(X, b) + {index} else {near} * 3 + {far}")
    return "\n".join([*lines, "main : Int", f"main = f{count - 1}(start, input)", ""])
