"""Times a million-row Polars frame to a labelled PNG, beside the command on the same rows as CSV."""

import ctypes
import json
import multiprocessing
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import altair as alt
import polars as pl

import callout
from harness.clouds import GROUPS, cloud
from harness.command import Command, options

ROWS = 1_000_000
RUNS = 15
TEXT = "{g}: {y:.2f}"
CASES = {
    "filter": callout.labels(TEXT, where="datum.y > 4.3"),
    "peak": callout.peak(TEXT),
    "top 20": callout.peak(TEXT, count=20),
}


def clusters() -> pl.DataFrame:
    """The invented points, with a letter for each group."""
    return cloud(ROWS).with_columns(pl.col("g").replace_strict(range(GROUPS), list("ABCDE")))


def scatter(data: pl.DataFrame | str, case: str) -> alt.Chart:
    """The chart of either side."""
    chart: alt.Chart = alt.Chart(data, width=800, height=600).mark_circle(size=16, opacity=0.5)
    return callout.annotate(chart.encode(x="x:Q", y="y:Q", color="g:N"), CASES[case])


def seconds(work: Callable[[], object]) -> float:
    """How long one call takes."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def added_memory(work: Callable[[], object]) -> float:
    """The MiB by which this process's resident memory peaks above what it is now."""

    def status(name: str) -> float:
        return int(re.findall(rf"{name}:\s+(\d+)", Path("/proc/self/status").read_text())[0]) / 1024

    # Memory that was freed but is still resident would be used again, and so hide some of the cost.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = status("VmRSS")
    work()
    return status("VmHWM") - before


def measure(case: str, binary: Path) -> None:
    """Prints the figures of one case, and fails if the pictures differ."""
    frame = clusters()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        frame.write_csv(folder / "points.csv")
        spec = scatter("points.csv", case).to_dict()
        (folder / "spec.json").write_text(json.dumps(spec))
        chart = scatter(frame, case)
        command: Command = [binary, "render", folder / "spec.json", "-o", folder / "command.png"]
        contestants: dict[str, Callable[[], object]] = {
            "command": lambda: subprocess.run(command, check=True, capture_output=True),
            "frame": lambda: callout.draw(spec, data=frame, warn=False).save(folder / "frame.png"),
            "Altair": lambda: callout.draw(chart, warn=False).save(folder / "altair.png"),
        }
        memory = added_memory(contestants["frame"])
        # They take turns, so that a change in the machine's load falls on all alike.
        rounds = [{name: seconds(work) for name, work in contestants.items()} for _ in range(RUNS)]
        if len({picture.read_bytes() for picture in folder.glob("*.png")}) != 1:
            raise RuntimeError("the pictures differ")
    labels = sum("textBox" in entry for entry in callout.draw(chart, warn=False).report["annotations"])
    if not labels:
        raise RuntimeError("no label was drawn")
    medians = [f"{name} {statistics.median(times[name] for times in rounds) * 1000:.0f} ms" for name in contestants]
    print(f"{case}, {labels} labels: {', '.join(medians)}; {memory:.0f} MiB on top of the frame", flush=True)


def main() -> None:
    """Measures each case in a new process, whose first drawing can reuse no memory."""
    binary = options(__doc__).parse_args().bin
    for case in CASES:
        with multiprocessing.get_context("spawn").Pool(1) as process:
            process.apply(measure, (case, binary))


if __name__ == "__main__":
    main()
