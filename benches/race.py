"""Times spec to PNG for callout beside vl-convert and matplotlib, in one run.

callout is timed as a whole process, and the peers warm: by later calls in a process that has drawn the chart once.
callout's picture must match vl-convert's, or the run fails.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from harness import ROOT, judge
from harness.clouds import inline_scatterplot
from harness.command import Command, Run, chosen, median_run, options, run
from harness.everyday import CHARTS

DENSE = {"10k": 10_000, "100k": 100_000, "1M": 1_000_000}
RUNS = 5
MOST_WRONG_SHARE = 0.02


def peers_of(case: str) -> list[str]:
    """Only the scatterplots are written for matplotlib, and a million points take vl-convert minutes."""
    if case not in DENSE:
        return ["vl-convert"]
    return ["matplotlib"] if case == "1M" else ["vl-convert", "matplotlib"]


def warm(tool: str, source: Path, out: Path) -> Run:
    """The median of a tool's later calls, with the memory of its process."""
    process = run([sys.executable, ROOT / "benches/harness/contestant.py", tool, source, out])
    return Run(statistics.median(json.loads(process.output)), process.mebibytes, "")


def show(case: str, tool: str, result: Run, picture: Path, ours: Run) -> None:
    """Prints one row."""
    cost = f"{result.seconds * 1000:8.1f} ms {result.mebibytes:5.0f} MiB {picture.stat().st_size / 1024:6.0f} KiB"
    print(f"{case:7}{tool:11}{cost} {result.seconds / ours.seconds:7.1f}", flush=True)


def race(case: str, binary: Path, in_python: bool, folder: Path) -> None:
    """Prints the rows of one case."""
    source, picture = folder / "spec.json", folder / "callout.png"
    source.write_text(json.dumps(inline_scatterplot(DENSE[case]) if case in DENSE else CHARTS[case]()))
    command: Command = [binary, "render", source, "-o", picture]
    ours = warm("callout", source, picture) if in_python else median_run(command, RUNS)
    show(case, "callout", ours, picture, ours)
    for peer in peers_of(case):
        theirs = folder / f"{peer}.png"
        show(case, peer, warm(peer, source, theirs), theirs, ours)
        if peer == "vl-convert":
            share = judge.wrong_share(judge.on_white(picture.read_bytes()), judge.on_white(theirs.read_bytes()))
            if share > MOST_WRONG_SHARE:
                sys.exit(f"{case}: {share:.1%} of the ink differs from vl-convert's picture")


def main() -> None:
    """Runs the cases, and then times what any process costs."""
    known = [*CHARTS, *DENSE]
    parser = options(__doc__)
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument("--python", action="store_true", help="time callout.vegalite_to_png, warm, not the command")
    args = parser.parse_args()
    cases = chosen(parser, args.cases, known)
    print(f"{'case':7}{'tool':11}{'time':>11}{'memory':>10}{'PNG':>11}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            race(case, args.bin, args.python, Path(folder))
    if not args.python:
        for name, command in {"true": ["true"], "callout --version": [args.bin, "--version"]}.items():
            print(f"`{name}` takes {median_run(command, RUNS).seconds * 1000:.1f} ms")


if __name__ == "__main__":
    main()
