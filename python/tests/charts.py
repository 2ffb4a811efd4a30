"""Small charts on invented data, and ways to read a drawing."""

import struct
import subprocess
import sys
import textwrap
from pathlib import Path

import altair as alt
import pandas as pd

import callout

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(sys.executable).with_name("callout")
RAIN = [{"day": "Mon", "rain": 4}, {"day": "Tue", "rain": 19}, {"day": "Wed", "rain": 7}]
BARS = {"mark": "bar", "encoding": {"x": {"field": "day"}, "y": {"field": "rain", "type": "quantitative"}}}
SPEC = BARS | {"data": {"values": RAIN}}
HIGHEST = {"target": {"type": "data-extreme", "op": "max"}, "text": {"template": "Top {measure}"}}


def rain_chart(factor=1):
    frame = pd.DataFrame(RAIN).assign(rain=lambda rows: rows.rain * factor, sun=[9, 2, 5], site=["A", "A", "B"])
    return alt.Chart(frame).mark_bar().encode(x="day", y="rain")


def texts(drawing):
    return [entry["text"] for entry in drawing.report["annotations"] if entry.get("text")]


def cells(table, expression="datum.value", encoding=None, **options):
    """What an expression gives for each row of a table, as text."""
    spec = {
        "transform": [{"window": [{"op": "row_number", "as": "row"}]}],
        "mark": "point",
        "encoding": {"y": {"field": "row", "type": "ordinal"}, **(encoding or {})},
    }
    each_row = {"target": {"type": "data-expr", "expr": "true"}, "text": {"expr": f"'=' + ({expression})"}}
    return [text[1:] for text in texts(callout.draw(spec, each_row | {"required": True}, data=table, **options))]


def png_size(png):
    return struct.unpack(">II", png[16:24])


def command(*args, stdin=b""):
    return subprocess.run([COMMAND, *args], input=stdin, capture_output=True, check=False)


def run_python(script, env=None):
    """The output of a script in a process of its own. The timeout only turns a hang into a failure."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(script)], capture_output=True, text=True, timeout=300, env=env
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
