"""Dense scatterplots with points to label, in pixels. Their real data is from vega-datasets."""

import csv
import json
from dataclasses import dataclass

import numpy as np
from PIL import ImageFont

from . import DATASETS, FONTS, Floats, Json

FONT = FONTS / "LiberationSans-Regular.ttf"
WIDTH, HEIGHT = 800, 600
FONT_SIZE = 11
RADIUS = 2.0
CLUSTER_LABELS = (10, 50, 100, 250)
# At so large a size, hinting does not round the widths.
_RULER = ImageFont.truetype(str(FONT), 2048)

Row = tuple[float, float, str]


@dataclass
class Placed:
    """Where a tool put the label of one row."""

    row: int
    center: Floats
    leader: Floats | None = None


@dataclass
class Scene:
    """Points, and the labels of some of them by row."""

    name: str
    points: Floats
    labels: dict[int, str]

    def rows(self) -> list[Json]:
        """The table that a spec draws."""
        return [{"x": x, "y": y, "label": self.labels.get(row)} for row, (x, y) in enumerate(self.points.tolist())]

    def half_size(self, row: int) -> Floats:
        """Half the width and height of a label."""
        width = _RULER.getlength(self.labels[row]) * FONT_SIZE / _RULER.size
        return np.array([width / 2, FONT_SIZE / 2])

    def box(self, label: Placed) -> Floats:
        """Left, top, right and bottom. Every tool is scored with this box around the center that it chose."""
        half = self.half_size(label.row)
        return np.concatenate([label.center - half, label.center + half])


def _fitted(points: Floats) -> Floats:
    unit = (points - points.min(0)) / np.ptp(points, axis=0)
    return np.asarray(np.round((0.05 + 0.9 * unit) * (WIDTH, -HEIGHT) + np.array([0, HEIGHT]), 2))


def _scene(name: str, rows: list[Row], count: int) -> Scene:
    labels = {index: row[2] for index, row in enumerate(rows[:count])}
    return Scene(f"{name}-{count}", _fitted(np.array([row[:2] for row in rows])), labels)


def _table(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((DATASETS / "data" / name).read_text().splitlines()))


def _shuffled(rows: list[Row], random: np.random.Generator) -> list[Row]:
    return [rows[index] for index in random.permutation(len(rows))]


def _airports(label: str) -> list[Row]:
    """Those of the contiguous states whose city has a short name."""
    short = [row for row in _table("airports.csv") if len(row["city"]) < 14]
    rows = [(float(row["longitude"]), float(row["latitude"]), row[label]) for row in short]
    return [row for row in rows if -125 < row[0] < -66 and 24 < row[1] < 50]


def _clusters(random: np.random.Generator) -> list[Scene]:
    cities = [row[2] for row in _shuffled(_airports("city"), random)]
    centers = random.uniform(-3, 3, (6, 2))
    cloud = _fitted(centers[random.integers(6, size=2000)] + random.normal(0, 0.6, (2000, 2)))
    return [Scene(f"clusters-{count}", cloud, dict(enumerate(cities[:count]))) for count in CLUSTER_LABELS]


def _volcano(random: np.random.Generator) -> list[Row]:
    effect = random.normal(0, 1, 10_000)
    evidence = np.abs(effect) ** 1.5 * random.gamma(4, 0.5, 10_000)
    return [(effect[index], evidence[index], f"GENE{index}") for index in np.argsort(-evidence)]


def _countries() -> list[Row]:
    table = _table("gapminder-health-income.csv")
    return [(np.log(float(row["income"])), float(row["health"]), row["country"]) for row in table]


def _cars() -> list[Row]:
    table = json.loads((DATASETS / "data/cars.json").read_text())
    rows = [(car["Horsepower"], car["Miles_per_Gallon"], car["Name"]) for car in table]
    return [row for row in rows if all(row)]


def all_scenes(seed: int) -> dict[str, Scene]:
    """The eight scenes by name. The seed invents the clusters and the volcano, and picks the cars and the airports."""
    random = np.random.default_rng(seed)
    scenes = [
        *_clusters(random),
        _scene("volcano", _volcano(random), 80),
        _scene("countries", _countries(), 187),
        _scene("cars", _shuffled(_cars(), random), 80),
        _scene("airports", _shuffled(_airports("iata"), random)[:600], 600),
    ]
    return {scene.name: scene for scene in scenes}
