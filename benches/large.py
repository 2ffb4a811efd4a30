"""Times `callout render` as a whole process on large charts of invented data, which it reads from CSV files."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from harness import Json
from harness.clouds import amount, cloud, scatterplot
from harness.command import chosen, median_run, options

MILLION = 1_000_000
RUNS = 9
TABLE = "rows.csv"
DATA = {"url": TABLE, "format": {"parse": {"x": "number", "y": "number"}}}


@dataclass
class Case:
    """A spec, the maker of its rows, and the command's flags."""

    spec: Json
    rows: Callable[[], pl.DataFrame] = lambda: cloud(MILLION)
    flags: tuple[str, ...] = ()


def waves() -> pl.DataFrame:
    """A value for each of 400 by 250 cells."""
    x, y = np.divmod(np.arange(400 * 250), 250)
    return pl.DataFrame({"x": x, "y": y, "value": np.sin(x / 23) * np.cos(y / 17)})


def walk() -> pl.DataFrame:
    """A random walk of a million steps."""
    return pl.DataFrame({"x": np.arange(MILLION), "y": np.random.default_rng(1).normal(size=MILLION).cumsum()})


def plot(mark: str, **encoding: Json) -> Json:
    """A chart of the scatterplot's size."""
    return scatterplot(DATA) | {"mark": mark, "encoding": encoding}


def cell(field: str) -> Json:
    """A heatmap's position, which has too many values for an axis."""
    return {"field": field, "type": "ordinal", "axis": None}


CASES = {
    "million": Case(scatterplot(DATA)),
    "ten-million": Case(scatterplot(DATA), lambda: cloud(10 * MILLION)),
    "scale-2": Case(scatterplot(DATA), flags=("--scale", "2")),
    "shapes": Case(scatterplot(DATA, "point", shape={"field": "g", "type": "nominal"})),
    "size": Case(scatterplot(DATA, size=amount("y") | {"scale": {"range": [4, 64]}})),
    "color": Case(scatterplot(DATA, color=amount("y"))),
    "heatmap": Case(plot("rect", x=cell("x"), y=cell("y"), color=amount("value")), waves),
    "line": Case(plot("line", x=amount("x"), y=amount("y")), walk),
}


def main() -> None:
    """Prints the median time and memory of each case."""
    parser = options(__doc__)
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(CASES)}; all by default")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        source, picture = Path(folder, "spec.json"), Path(folder, "out.png")
        for name in chosen(parser, args.cases, list(CASES)):
            case = CASES[name]
            case.rows().write_csv(Path(folder, TABLE), float_precision=4)
            source.write_text(json.dumps(case.spec))
            # A warning could mean that rows were left out.
            result = median_run([args.bin, "render", source, "-o", picture, "--strict", *case.flags], RUNS)
            print(f"{name:12}{result.seconds:6.2f} s {result.mebibytes:5.0f} MiB", flush=True)


if __name__ == "__main__":
    main()
