"""Draws one spec again and again in this process, and prints the seconds of each call but the first.

usage: python contestant.py vl-convert|matplotlib|callout SPEC OUT

Each tool is imported only when it is asked for, so that the process's memory is that tool's alone.
"""

import io
import json
import sys
import time
from pathlib import Path

MOST_CALLS = 8
ENOUGH_SECONDS = 4


def _vl_convert(source: Path, out: Path) -> None:
    import vl_convert

    out.write_bytes(vl_convert.vegalite_to_png(source.read_text(), vl_version="6.4", allowed_base_urls=[]))


def _callout(source: Path, out: Path) -> None:
    import callout

    out.write_bytes(callout.vegalite_to_png(source.read_text(), vl_version="6.4", allowed_base_urls=[]))


def _matplotlib(source: Path, out: Path) -> None:
    import numpy as np
    from matplotlib.figure import Figure

    text = json.loads(source.read_text())["data"]["values"]
    table = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)
    figure = Figure(figsize=(9, 6.5), dpi=100)
    axes = figure.subplots()
    # A plot() for each color is matplotlib's fast path, which stamps one marker.
    for group in range(int(table[:, 2].max()) + 1):
        axes.plot(*table[table[:, 2] == group, :2].T, "o", ms=2.9, mew=0, alpha=0.5, label=str(group))
    axes.legend(loc="upper right")
    figure.savefig(out)


def main() -> None:
    """Makes at least two calls, and more while they are quick."""
    tool, source, out = sys.argv[1:]
    draw = {"vl-convert": _vl_convert, "callout": _callout, "matplotlib": _matplotlib}[tool]
    times: list[float] = []
    while len(times) < 2 or (len(times) < MOST_CALLS and sum(times) < ENOUGH_SECONDS):
        start = time.perf_counter()
        draw(Path(source), Path(out))
        times.append(time.perf_counter() - start)
    print(json.dumps(times[1:]))


if __name__ == "__main__":
    main()
