"""A folder of Vega-Lite specs, such as examples/specs in a checkout of Vega-Lite."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import DATASETS, Json

MOST_SECONDS = 60
_VIEWS = {"facet", "repeat", "concat", "hconcat", "vconcat"}
_STATISTICS = {"window", "joinaggregate", "fold", "flatten", "lookup", "pivot", "impute", "sample", "density"}
_STATISTICS |= {"regression", "loess", "quantile", "extent", "stack", "boxplot", "errorbar", "errorband", "trail"}
# A spec is of the first kind of which it uses a property, channel, transform or mark, and else it is "core".
_SIGNS = {
    "maps": {"projection", "geoshape", "longitude", "latitude"},
    "parameters": {"params", "selection"},
    "views": _VIEWS | {"row", "column"},
    "statistics": _STATISTICS,
}
KINDS = ["core", *reversed(_SIGNS)]


class RefusedError(Exception):
    """callout gave an error for a spec."""


def _features(view: Json) -> Iterator[str]:
    yield from view
    for channel, definition in view.get("encoding", {}).items():
        yield channel
        if isinstance(definition, dict) and "impute" in definition:
            yield "impute"
    for transform in view.get("transform", []):
        yield from transform
    mark = view.get("mark", "")
    yield mark["type"] if isinstance(mark, dict) else mark
    for key in ("layer", "concat", "hconcat", "vconcat"):
        for child in view.get(key, []):
            yield from _features(child)
    if "spec" in view:
        yield from _features(view["spec"])


@dataclass
class Example:
    """A spec, and the folder that its data URLs start from."""

    path: Path
    spec: Json
    base: Path

    @property
    def name(self) -> str:
        """Its file's name, up to the first dot."""
        return self.path.name.partition(".")[0]

    @property
    def kind(self) -> str:
        """One of `KINDS`."""
        features = set(_features(self.spec))
        return next((kind for kind, signs in _SIGNS.items() if features & signs), "core")

    def render(self, binary: Path, *flags: str | Path) -> bytes:
        """The standard output of `callout render`. A crash or a hang stops the run."""
        command = [binary, "render", self.path, "--base", self.base, *flags]
        done = subprocess.run(command, capture_output=True, timeout=MOST_SECONDS)
        if done.returncode == 1:
            raise RefusedError(next(line for line in done.stderr.decode().splitlines() if line.startswith("error")))
        done.check_returncode()
        return done.stdout


def add_options(parser: argparse.ArgumentParser) -> None:
    """Adds the arguments that `read` takes."""
    parser.add_argument("folder", type=Path, help="a folder of Vega-Lite specs")
    parser.add_argument("names", nargs="*", help="only the specs whose name contains one of these")
    parser.add_argument("--base", type=Path, default=DATASETS, help="where data URLs start; vega-datasets by default")


def _urls(node: object) -> Iterator[str]:
    if isinstance(node, dict):
        data = node.get("data")
        if isinstance(data, dict) and isinstance(data.get("url"), str):
            yield data["url"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _urls(child)


def read(args: argparse.Namespace) -> list[Example]:
    """The chosen specs whose data is at hand. Other JSON files are passed over."""
    examples = []
    for path in sorted(args.folder.glob("*.json")):
        if args.names and not any(part in path.name for part in args.names):
            continue
        spec = json.loads(path.read_text())
        if not isinstance(spec, dict) or not spec.keys() & (_VIEWS | {"mark", "layer"}):
            continue
        if absent := [url for url in _urls(spec) if not (args.base / url).is_file()]:
            print(f"{path.name} is left out: {absent[0][:100]} is not under {args.base}", file=sys.stderr)
            continue
        examples.append(Example(path, spec, args.base))
    if not examples:
        sys.exit(f"no spec to draw in {args.folder}")
    return examples
