"""Adds one labelled point to each scene of labels.py, and counts the far labels that change.

A label is far when its point is more than 300 px from the new one, and it changes when it moves by over a pixel,
appears or vanishes. Each trial is drawn plainly, and with `--keep-places` and the report of the scene as it was.
"""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness.command import chosen, options
from harness.labelling import label, report_of
from harness.scenes import Placed, Scene, all_scenes
from harness.score import score

NEAR = 15
FAR = 300
TRIALS = 3


@dataclass
class Tally:
    """The sums over one scene's trials, drawn one way."""

    far: int = 0
    changed: int = 0
    labels: int = 0
    readable: int = 0
    spoiled: int = 0
    new_shown: int = 0
    trials: int = 0

    def add(self, grown: Scene, before: list[Placed], after: list[Placed]) -> None:
        """Counts a trial, whose new point is the last of `grown`."""
        old, new = ({placed.row: placed.center for placed in side} for side in (before, after))
        far = [row for row in grown.labels if np.linalg.norm(grown.points[row] - grown.points[-1]) > FAR]
        self.far += len(far)
        self.changed += sum((row in old) != (row in new) for row in far)
        self.changed += sum(bool(np.linalg.norm(old[row] - new[row]) > 1) for row in far if row in old and row in new)
        result = score(grown, after)
        self.labels += len(grown.labels)
        self.readable += result.readable
        self.spoiled += result.spoiled
        self.new_shown += len(grown.points) - 1 in new
        self.trials += 1

    def __str__(self) -> str:
        changed = f"{self.changed / self.far:7.1%}" if self.far else f"{'-':>7}"
        new = f"{self.new_shown} of {self.trials}"
        return f"{changed} {self.far:7} {self.readable / self.labels:9.1%} {self.spoiled:8} {new:>16}"


def with_one_more(scene: Scene, random: np.random.Generator) -> Scene:
    """The scene with a labelled point anywhere within `NEAR` of an old one."""
    angle, distance = random.uniform(0, 2 * np.pi), NEAR * np.sqrt(random.uniform())
    point = random.choice(scene.points) + distance * np.array([np.cos(angle), np.sin(angle)])
    return Scene(scene.name, np.vstack([scene.points, point.round(2)]), scene.labels | {len(scene.points): "New"})


def measure(variants: list[Scene], binary: Path, folder: Path) -> dict[str, Tally]:
    """Runs the trials on one scene as each seed gives it."""
    earlier, later = folder / "earlier", folder / "later"
    ways: dict[str, list[str | Path]] = {"plain": [], "kept": ["--keep-places", report_of(earlier)]}
    tallies = {way: Tally() for way in ways}
    random = np.random.default_rng(0)
    for scene in variants:
        before, _ = label(scene, binary, earlier)
        for _ in range(TRIALS):
            grown = with_one_more(scene, random)
            for way, flags in ways.items():
                after, _ = label(grown, binary, later, *flags)
                tallies[way].add(grown, before, after)
    return tallies


def main() -> None:
    """Prints two rows for each scene."""
    parser = options(__doc__)
    parser.add_argument("scenes", nargs="*", help="such as cars-80; all by default")
    parser.add_argument("--seeds", type=int, default=8, metavar="N", help=f"{TRIALS} trials on each seed from 1 to N")
    args = parser.parse_args()
    if args.seeds < 1:
        parser.error("--seeds must be 1 or more")
    seeded = [all_scenes(seed) for seed in range(1, args.seeds + 1)]
    names = chosen(parser, args.scenes, list(seeded[0]))
    print(f"{'scene':14} {'way':6} changed  of far  readable  spoiled  new label shown")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            for way, tally in measure([scenes[name] for scenes in seeded], args.bin, Path(folder)).items():
                print(f"{name:14} {way:6} {tally}", flush=True)


if __name__ == "__main__":
    main()
