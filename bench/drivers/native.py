"""Each game against the fastest of three builds of its C, with the game's peak memory."""

from pathlib import Path

from .harness import BENCH, FLOOR, PROCESSOR, Bench, Command, Program, mean_and_worst, tool

# For a search, an input that is at least ten times the work; the rest take ten times theirs.
# Queens already has its largest input, so it gets a shorter run.
LONGER_INPUTS = {
    "chess": 5,
    "connect4": 11,
    "nim": 38,
    "noughts": 9,
    "queens": 10,
    "reversi": 11,
    "sliding": 58,
    "sudoku": 29,
}


def run(bench: Bench) -> None:
    gcc, clang = tool("gcc"), tool("clang-22", "clang")
    compilers: dict[str, Command] = {"gcc -O2": [gcc, "-O2"], "gcc -O3": [gcc, "-O3"], "clang -O3": [clang, "-O3"]}
    print("program    boglc s     C s  ratio  fastest C  to gcc -O2  peak KiB")
    ratios = [race(bench, program, compilers) for program in bench.programs]
    print(f"{mean_and_worst(ratios)} (in the mean, a ratio under {FLOOR} counts as {FLOOR})")


def race(bench: Bench, program: Program, compilers: dict[str, Command]) -> float:
    """Prints the program's row, and gives its ratio to the fastest plain C."""
    game = bench.compile(program.source)
    plain_builds, tuned_builds = (build(bench, BENCH / (program.name + end), compilers) for end in (".c", ".tuned.c"))
    ours, *theirs = bench.race([[game], *plain_builds, *tuned_builds], program.input)
    seconds = [run.seconds for run in theirs]
    plain, tuned = dict(zip(compilers, seconds, strict=False)), seconds[len(compilers) :]
    fastest = min(plain, key=lambda compiler: plain[compiler])
    ratio = ours.seconds / plain[fastest]
    row = f"{program.name:10} {ours.seconds:7.3f} {plain[fastest]:7.3f} {ratio:6.2f}  {fastest:9}"
    row += f" {ours.seconds / plain['gcc -O2']:11.2f} {ours.peak_kib:9}"
    if bench.longer:
        longer = bench.run([game], f"{LONGER_INPUTS.get(program.name, program.size * 10)}\n")
        row += f"  {longer.peak_kib} KiB when {longer.seconds / ours.seconds:.3g} x as long"
    if tuned:
        row += f"  {ours.seconds / min(tuned):.2f} x tuned C"
    print(row)
    return ratio


def build(bench: Bench, source: Path, compilers: dict[str, Command]) -> list[Command]:
    """A command for each compiler's build, or none if there is no such source."""
    if not source.exists():
        return []
    builds: list[Command] = []
    for name, compiler in compilers.items():
        executable = bench.scratch / f"{source.name} {name}"
        bench.run([*compiler, *PROCESSOR, source, "-o", executable])
        builds.append([executable])
    return builds
