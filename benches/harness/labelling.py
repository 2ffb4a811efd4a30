"""Labels a scene with the command, and reads the places from its report."""

import json
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import Image

from . import Json
from .scenes import FONT_SIZE, HEIGHT, RADIUS, WIDTH, Placed, Scene


def _spec(scene: Scene) -> Json:
    """A bare plot in which a unit of data is a pixel, and only the labels are red."""

    def position(field: str, domain: list[int]) -> Json:
        return {"field": field, "type": "quantitative", "axis": None, "scale": {"domain": domain, "nice": False}}

    labels = {
        "target": {"type": "data-expr", "expr": "datum.label != null"},
        "text": {"field": "label", "style": {"fontSize": FONT_SIZE, "color": "#ff0000"}},
    }
    return {
        "width": WIDTH,
        "height": HEIGHT,
        "padding": 0,
        "autosize": "none",
        "config": {"view": {"stroke": None}},
        "data": {"values": scene.rows()},
        "mark": {"type": "circle", "size": 4 * RADIUS**2, "color": "#4c78a8"},
        "encoding": {"x": position("x", [0, WIDTH]), "y": position("y", [HEIGHT, 0])},
        "annotations": [labels],
    }


def _placed(entry: Json) -> Placed:
    box = np.array(entry["textBox"], dtype=float)
    leader = np.array(entry["connector"], dtype=float) if entry.get("connector") else None
    return Placed(entry["rows"][0], box[:2] + box[2:] / 2, leader)


def _check_ink(scene: Scene, placed: list[Placed], picture: Path) -> None:
    """The report counts only if the picture shows the labels where it says."""
    pixels = np.asarray(Image.open(picture).convert("RGB"), dtype=int)
    red = pixels[..., 0] - pixels[..., 1:].max(axis=2) > 70
    claimed = np.zeros_like(red)
    for label in placed:
        left, top, right, bottom = np.maximum(scene.box(label) + np.array([-2, -2, 3, 4]), 0).astype(int)
        claimed[top:bottom, left:right] = True
        if not red[top:bottom, left:right].any():
            raise RuntimeError(f"{scene.name}: no text is drawn where the report puts {scene.labels[label.row]!r}")
    if (red & ~claimed).sum() > 0.01 * red.sum():
        raise RuntimeError(f"{scene.name}: text is drawn outside the reported boxes")


def report_of(stem: Path) -> Path:
    """Where `label` leaves its report."""
    return stem.with_suffix(".report.json")


def label(scene: Scene, binary: Path, stem: Path, *flags: str | Path) -> tuple[list[Placed], float]:
    """The labels that are shown, and the seconds of the whole process. Its files are named after `stem`."""
    source, picture, report = stem.with_suffix(".json"), stem.with_suffix(".png"), report_of(stem)
    source.write_text(json.dumps(_spec(scene)))
    command = [binary, "render", source, "-o", picture, "--report", report, *flags]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise RuntimeError(f"{scene.name}: {done.stderr}")
    entries = json.loads(report.read_text())["annotations"]
    if sorted(entry["rows"][0] for entry in entries) != sorted(scene.labels):
        raise RuntimeError(f"{scene.name}: the report must have one entry for each label, hidden ones too")
    placed = [_placed(entry) for entry in entries if entry.get("textBox")]
    _check_ink(scene, placed, picture)
    return placed, seconds
