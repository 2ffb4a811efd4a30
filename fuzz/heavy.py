"""Renders short specs that ask for far too much, each under a 1 GiB cap on its address space.

Usage: python3 fuzz/heavy.py CALLOUT [NAME...]

It fails if one is neither drawn nor refused by a limit, or if a refusal takes more than 2 s of CPU.
"""

import base64
import json
import os
import re
import resource
import struct
import subprocess
import sys
import tempfile
import zlib

CAP_BYTES = 1 << 30
REFUSAL_SECONDS = 2
MOST_SECONDS = 20


def number(field, **more):
    return {"field": field, "type": "quantitative", **more}


def calculate(expression, name):
    return {"calculate": expression, "as": name}


def view(rows, transform=(), mark="circle", **encoding):
    """A mark on the sequence `i`."""
    encoding = {"x": number("i"), "y": number("i"), **encoding}
    data = {"sequence": {"start": 0, "stop": rows, "as": "i"}}
    return {"data": data, "transform": list(transform), "mark": mark, "encoding": encoding}


def layers(count, layer):
    return {"layer": [layer] * count}


def repeat(count, spec):
    return {"repeat": [f"r{index}" for index in range(count)], "spec": spec}


def fields(count):
    return [calculate(f"datum.i * {index + 2} + 1", f"f{index}") for index in range(count)]


def sized(side, spec):
    return {**spec, "width": side, "height": side}


def noted(spec, *annotations):
    return {**spec, "annotations": list(annotations)}


def blank_png(side):
    def chunk(kind, content):
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    header = struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0)
    pixels = zlib.compress(bytes((1 + side // 8) * side))
    file = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    return "data:image/png;base64," + base64.b64encode(file).decode()


def graticule(step, precision):
    data = {"graticule": {"step": [step, step], "precision": precision}}
    return {"data": data, "mark": "geoshape", "projection": {"type": "equalEarth"}}


SIX = view(900_000, fields(6), y=number("f5"))
CELL = calculate("datum.i % 2000", "cell")
LONG = calculate("pad('' + datum.i, 200, 'x')", "text")
JITTER = calculate("random()", "r")
LOOKUP = {"lookup": "i", "from": {"data": {"sequence": {"stop": 900_000, "as": "k"}}, "key": "k", "fields": ["k"]}}
SMALL_LOOKUPS = [
    {"lookup": "i", "from": {"data": {"values": [{"k": 1}]}, "key": "k", "fields": ["k"]}, "as": [f"k{index}"]}
    for index in range(300)
]
SUMS = [{"op": "sum", "field": "i", "as": f"s{index}"} for index in range(60)]
WIDE_CSV = ",".join(f"c{index}" for index in range(1000)) + "\n1" * 500_000
ALL_MARKS = {"type": "marks"}

SPECS = {
    "layers": layers(60, SIX),
    "concat": {"vconcat": [SIX] * 60},
    "repeat": repeat(60, SIX),
    "facet": {**view(2000, [CELL]), "mark": None, "encoding": None, "facet": {"field": "cell"}, "spec": SIX},
    "facet-rows": view(5_000_000, [CELL, *fields(9)], facet={"field": "cell"}),
    "fold": layers(40, view(500_000, [*fields(10), {"fold": [f"f{index}" for index in range(10)]}], y=number("value"))),
    "flatten": layers(40, view(1000, [calculate("sequence(4000)", "list"), {"flatten": ["list"]}])),
    "flatten-wide": view(10, [*SMALL_LOOKUPS, calculate("sequence(400000)", "list"), {"flatten": ["list"]}]),
    "lookup": layers(60, view(900_000, [LOOKUP])),
    "window": layers(20, view(900_000, [{"window": SUMS, "sort": [{"field": "i", "order": "descending"}]}])),
    "sorts": view(2_000_000, [JITTER, *[{"window": [{"op": "rank", "as": "n"}], "sort": [{"field": "r"}]}] * 25]),
    "groups": layers(10, view(5_000_000, [{"aggregate": SUMS[:5], "groupby": ["i"]}])),
    "density": layers(60, view(900_000, [{"density": "i", "steps": 2000, "as": ["i", "d"]}])),
    "loess": layers(60, view(200_000, [JITTER, {"loess": "r", "on": "i"}])),
    "filters": view(5_000_000, [{"filter": f"datum.i != {index}"} for index in range(2000)]),
    "arithmetic": view(5_000_000, [calculate("+".join(["sin(datum.i)"] * 2000), "sum")]),
    "dates": layers(60, view(900_000, [calculate("timeFormat(datum.i * 1e7, '%Y %B')", "t")])),
    "backtracking": view(900_000, [calculate(r"test(/^(a|a?)+\1b(?=c)/, pad('', 12, 'a') + 'b' + datum.i)", "t")]),
    "strings": layers(60, view(900_000, [LONG])),
    "params": {**view(1), "params": [{"name": f"p{index}", "expr": "pad('', 1e7, 'x')"} for index in range(500)]},
    "points": layers(12, view(5_000_000)),
    "bars": layers(12, view(5_000_000, mark="bar")),
    "lines": layers(12, view(5_000_000, mark="line")),
    "area": view(5_000_000, mark={"type": "area", "interpolate": "monotone"}),
    "trail": view(5_000_000, mark="trail"),
    "rounded": view(3_000_000, [CELL], {"type": "bar", "cornerRadius": 2}, x={"field": "cell"}),
    "texts": view(500_000, mark="text", text={"value": "x" * 10_000}),
    "arcs": sized(5000, {**view(500_000, mark="arc"), "encoding": {"theta": number("i", stack=None)}}),
    "links": view(2_000_000, href={"value": "https://example.com/" + "x" * 10_000}),
    "categories": repeat(200, view(200_000, x={"field": "i", "axis": None})),
    "ticks": repeat(2000, view(9000, x={"field": "i"})),
    "titles": repeat(4000, {**view(1), "title": "x" * 500_000}),
    "long-view": repeat(4000, view(1, fields(3000))),
    "wide-csv": {
        **view(1),
        "data": {"values": WIDE_CSV, "format": {"type": "csv", "parse": {f"c{n}": "number" for n in range(1000)}}},
    },
    "data-sets": {
        "datasets": {f"d{index}": [{"i": index}] for index in range(4000)},
        "layer": [{**view(1), "data": {"name": f"d{index}"}} for index in range(4000)],
    },
    "canvas": sized(9900, view(10)),
    "clipped-canvas": sized(9900, layers(200, view(10, mark={"type": "point", "clip": True}))),
    "discs": sized(4000, view(900_000, mark={"type": "circle", "size": 1e7})),
    "zigzag": sized(8000, view(2_000_000, [JITTER], "line", y=number("r"))),
    "image": view(1, mark={"type": "image", "url": blank_png(10_000), "width": 50, "height": 50}),
    "images": repeat(300, view(1, mark={"type": "image", "url": blank_png(4000), "width": 50, "height": 50})),
    "graticule": graticule(0.2, 0.1),
    "graticules": repeat(300, graticule(1, 0.5)),
    "instances": noted(view(5_000_000), {"target": ALL_MARKS, "text": "A"}),
    "highlights": noted(view(900_000), *[{"target": ALL_MARKS, "highlight": {}}] * 100),
    "extremes": noted(view(900_000), *[{"target": {"type": "data-extreme", "op": "max"}, "glyph": {}}] * 5000),
    "labels": sized(7000, noted(view(99_000, [JITTER], y=number("r")), {"target": ALL_MARKS, "text": "A label"})),
    "required": noted(view(99_000), {"target": ALL_MARKS, "text": "A", "required": True}),
    "enclosures": noted(view(99_000), {"target": ALL_MARKS, "each": True, "enclosure": {}, "text": "A"}),
    "long-notes": noted(view(10_000), {"target": ALL_MARKS, "text": "word " * 20_000}),
    "insets": noted(
        view(900_000), *[{"target": {"type": "data-space", "x": 0, "y": 0, "x2": 8e5, "y2": 8e5}, "inset": {}}] * 200
    ),
}
# These differ in what each format makes of them.
IN_ALL_FORMATS = ["links", "discs", "image", "zigzag"]


def confine():
    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


def holds(callout, name, extension):
    """Prints what became of one spec, and tells whether that was right."""
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/spec.json", "w") as file:
            json.dump({key: member for key, member in SPECS[name].items() if member is not None}, file)
        command = [callout, "render", f"{folder}/spec.json", "-o", f"{folder}/chart.{extension}", "--no-system-fonts"]
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=confine)
        messages = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    limit = re.search(r"--limit ([a-z-]+)=N", messages) if os.WIFEXITED(status) else None
    outcome = "drawn" if status == 0 else limit[1] if limit else f"FAILED ({status}) {messages[:100]!r}"
    print(f"{name + '.' + extension:22} {seconds:5.2f} s {usage.ru_maxrss >> 10:4} MiB  {outcome}", flush=True)
    return status == 0 or (limit is not None and seconds <= REFUSAL_SECONDS)


def extensions(name):
    return ["png", "svg", "pdf"] if name in IN_ALL_FORMATS else ["png"]


def main(callout, *names):
    results = [holds(callout, name, extension) for name in names or SPECS for extension in extensions(name)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
