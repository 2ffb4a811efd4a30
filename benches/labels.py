"""Scores callout's label placement on dense scatterplots, beside vega-label, textalloc and adjustText.

callout's time is that of its whole process, and a peer's that of its placement alone.
"""

import statistics
import tempfile
from pathlib import Path

from harness.command import chosen, options
from harness.labelling import label
from harness.peers import PEERS
from harness.scenes import Scene, all_scenes
from harness.score import Score, score


def summary(results: list[tuple[Scene, Score]]) -> str:
    """One tool's shares as means of the scenes, and its faults as sums."""
    readable = statistics.mean(result.readable / len(scene.labels) for scene, result in results)
    sure = statistics.mean(result.sure / len(scene.labels) for scene, result in results)
    spoiled = sum(result.spoiled for _, result in results)
    crossings = sum(result.crossings for _, result in results)
    return f"{readable:.1%} readable, {sure:.1%} sure, {spoiled} spoiled, {crossings} crossings"


def main() -> None:
    """Prints a row for each scene and tool, and then each tool's summary."""
    parser = options(__doc__)
    parser.add_argument("scenes", nargs="*", help="such as cars-80; all by default")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), help="run these too, or with no name all of them")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep callout's specs, pictures and reports here")
    args = parser.parse_args()
    scenes = all_scenes(args.seed)
    names = chosen(parser, args.scenes, list(scenes))
    peers = [] if args.peers is None else args.peers or list(PEERS)
    results: dict[str, list[tuple[Scene, Score]]] = {tool: [] for tool in ["callout", *peers]}
    print(f"{'scene':14} {'tool':11} readable  sure spoiled crossings  mean gap      time")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in names:
            scene = scenes[name]
            for tool in results:
                placed, seconds = PEERS[tool](scene) if tool in PEERS else label(scene, args.bin, folder / name)
                result = score(scene, placed)
                results[tool].append((scene, result))
                counts = f"{result.readable:8} {result.sure:5} {result.spoiled:7} {result.crossings:9}"
                print(f"{name:14} {tool:11} {counts} {result.gap:6.1f} px {seconds * 1000:6.0f} ms", flush=True)
    for tool, scored in results.items():
        print(f"{tool}: {summary(scored)}")


if __name__ == "__main__":
    main()
