"""Labels a scene with other tools. Each gives the labels that it shows, and the seconds that placing them took.

They are slow to import, so each is imported when it is used.
"""

import contextlib
import io
import time
from typing import Any

import numpy as np

from . import Json
from .scenes import FONT, FONT_SIZE, HEIGHT, RADIUS, WIDTH, Placed, Scene
from .vega import Vega


def _vega_chart(scene: Scene) -> Json:
    sides = ["top", "bottom", "right", "left", "top-right", "top-left", "bottom-right", "bottom-left"]
    dot = {"x": {"field": "x"}, "y": {"field": "y"}, "size": {"value": 4 * RADIUS**2}, "fill": {"value": "blue"}}
    words = {"text": {"field": "datum.label"}, "fontSize": {"value": FONT_SIZE}}
    places = {"anchor": sides * 3, "offset": [offset for offset in (1, 4, 6) for _ in sides]}
    place = {"type": "label", "size": [WIDTH, HEIGHT], "avoidMarks": ["dots"]} | places
    rows = scene.rows()
    return {
        "width": WIDTH,
        "height": HEIGHT,
        "autosize": "none",
        "data": [{"name": "all", "values": rows}, {"name": "some", "values": [rows[row] for row in scene.labels]}],
        "marks": [
            {"type": "symbol", "name": "dots", "from": {"data": "all"}, "encode": {"enter": dot}},
            {"type": "symbol", "name": "base", "from": {"data": "some"}, "encode": {"enter": dot}},
            {"type": "text", "from": {"data": "base"}, "encode": {"enter": words}, "transform": [place]},
        ],
    }


def _vega_label(scene: Scene) -> tuple[list[Placed], float]:
    chart = _vega_chart(scene)
    with Vega() as vega:
        vega.scene(chart)  # to warm it up
        start = time.perf_counter()
        items = vega.scene(chart)["items"][0]["items"][2]["items"]
        seconds = time.perf_counter() - start
    placed = []
    for row, item in zip(scene.labels, items, strict=True):
        if item["opacity"]:
            shift = [{"left": 1, "right": -1}.get(item["align"], 0), {"top": 1, "bottom": -1}.get(item["baseline"], 0)]
            placed.append(Placed(row, np.array([item["x"], item["y"]]) + scene.half_size(row) * shift))
    return placed, seconds


def _plot(scene: Scene) -> tuple[Any, Any]:
    """The axes of matplotlib in which a unit of data is a pixel, and their dots."""
    from matplotlib import font_manager, pyplot

    pyplot.switch_backend("agg")
    font_manager.fontManager.addfont(FONT)
    pyplot.close("all")
    pyplot.rc("font", family="Liberation Sans", size=FONT_SIZE)
    pyplot.rc("text", hinting="none")
    axes = pyplot.figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=72).add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, WIDTH), ylim=(0, HEIGHT))
    return axes, axes.scatter(scene.points[:, 0], scene.points[:, 1], s=4 * RADIUS**2, linewidths=0)


def _from_texts(scene: Scene, texts: list[Any]) -> list[Placed]:
    """These tools draw a straight leader, which is taken to end at the nearest edge of the label."""
    shown = [(row, text) for row, text in zip(scene.labels, texts, strict=True) if text]
    placed = [Placed(row, text.get_window_extent().get_points().mean(0)) for row, text in shown]
    for label in placed:
        box, point = scene.box(label), scene.points[label.row]
        label.leader = np.array([point, np.clip(point, box[:2], box[2:])])
    return placed


def _textalloc(scene: Scene) -> tuple[list[Placed], float]:
    from textalloc import allocate

    axes, dots = _plot(scene)
    start = time.perf_counter()
    _, _, texts, _ = allocate(
        axes,
        *scene.points[list(scene.labels)].T,
        list(scene.labels.values()),
        x_scatter=scene.points[:, 0],
        y_scatter=scene.points[:, 1],
        scatter_plot=dots,
        textsize=FONT_SIZE,
        margin=0.001,
        min_distance=0.004,
        max_distance=0.3,
        nbr_candidates=1000,
        draw_all=False,
        avoid_label_lines_overlap=True,
        avoid_crossing_label_lines=True,
    )
    seconds = time.perf_counter() - start
    return _from_texts(scene, texts), seconds


def _adjust_text(scene: Scene) -> tuple[list[Placed], float]:
    from adjustText import adjust_text

    axes, _ = _plot(scene)
    texts = [axes.text(*scene.points[row], words) for row, words in scene.labels.items()]
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        adjust_text(texts, x=scene.points[:, 0], y=scene.points[:, 1], ax=axes, time_lim=3)
    seconds = time.perf_counter() - start
    return _from_texts(scene, texts), seconds


PEERS = {"textalloc": _textalloc, "vega-label": _vega_label, "adjustText": _adjust_text}
