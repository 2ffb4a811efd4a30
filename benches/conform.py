"""Draws a folder of Vega-Lite specs with callout and with Vega, and compares their pictures and their text."""

import sys
from collections import Counter
from pathlib import Path

import vl_convert

from harness import examples, judge
from harness.command import options
from harness.examples import Example, RefusedError
from harness.vega import Vega, VegaError


def difference(example: Example, their_svg: str, binary: Path, explain: Path | None) -> str | None:
    """The first way in which callout's chart differs from Vega's, if any."""
    try:
        our_svg = example.render(binary, "-o", "-", "--format", "svg").decode()
        ours = judge.on_white(example.render(binary, "-o", "-", "--format", "png"))
    except RefusedError as error:
        return str(error)
    theirs = judge.on_white(vl_convert.svg_to_png(their_svg))
    found = judge.text_difference(our_svg, their_svg) or judge.picture_difference(ours, theirs)
    if found and explain:
        explain.mkdir(parents=True, exist_ok=True)
        judge.side_by_side(ours, theirs).save(explain / f"{example.name}.png")
    return found


def main() -> None:
    """Prints each spec that differs, and how many of each kind match."""
    parser = options(__doc__)
    examples.add_options(parser)
    parser.add_argument("--explain", type=Path, metavar="DIR", help="write callout's, Vega's and their difference here")
    args = parser.parse_args()
    total: Counter[str] = Counter()
    matched: Counter[str] = Counter()
    with Vega(args.base) as vega:
        for example in examples.read(args):
            try:
                their_svg = vega.svg(example.spec)
            except VegaError as error:
                print(f"{example.path.name} is left out, as Vega cannot draw it: {error}", file=sys.stderr)
                continue
            total[example.kind] += 1
            if found := difference(example, their_svg, args.bin, args.explain):
                print(f"{example.kind:11}{example.name}: {found}", flush=True)
            else:
                matched[example.kind] += 1
    for kind in examples.KINDS:
        print(f"{kind:11}{matched[kind]:4} of {total[kind]}")
    print(f"{'all':11}{matched.total():4} of {total.total()}")


if __name__ == "__main__":
    main()
