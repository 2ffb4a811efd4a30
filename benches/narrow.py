"""Adapts a folder of Vega-Lite specs to a narrow image, and counts those in which the audit finds no fault."""

import json
import tempfile
from pathlib import Path

from harness import examples
from harness.command import options
from harness.examples import RefusedError


def main() -> None:
    """Prints each spec that has a fault or an error, and the counts."""
    parser = options(__doc__)
    examples.add_options(parser)
    parser.add_argument("--width", default="320", help="of the whole image; 320 by default")
    args = parser.parse_args()
    clean = faulty = refused = 0
    with tempfile.TemporaryDirectory() as folder:
        flags = ["-o", str(Path(folder, "out.svg")), "--adapt", "--width", args.width, "--report", "-"]
        for example in examples.read(args):
            try:
                faults = json.loads(example.render(args.bin, *flags))["faults"]
            except RefusedError as error:
                refused += 1
                print(f"{example.name}: {error}", flush=True)
                continue
            if faults:
                faulty += 1
                print(f"{example.name}: {', '.join(sorted({fault['kind'] for fault in faults}))}", flush=True)
            else:
                clean += 1
    print(f"{clean} of {clean + faulty} have no fault at {args.width} px; {refused} more cannot be drawn")


if __name__ == "__main__":
    main()
