"""How well a scene's labels are placed, by geometry alone and alike for every tool."""

import itertools
from dataclasses import dataclass

import numpy as np

from . import Floats
from .scenes import HEIGHT, RADIUS, WIDTH, Placed, Scene

ADJACENT = 10  # pixels from its point, beyond which a label needs a leader
LEADER_REACH = 6  # how near a leader must come to its point and to its label
DOUBT = 2  # another point within this of being as near makes a label with no leader unsure
GRAZE = 0.75  # how far boxes may run into anything


@dataclass
class Score:
    """Counts of labels and crossings, and the readable labels' mean gap from their points."""

    readable: int
    sure: int
    spoiled: int
    crossings: int
    gap: float


def _gaps(points: Floats, box: Floats) -> Floats:
    outside = np.maximum(np.maximum(box[:2] - points, points - box[2:]), 0)
    return np.asarray(np.linalg.norm(outside, axis=-1))


def _ink(leader: Floats) -> Floats:
    """Points along a leader, at most a pixel apart."""
    return np.concatenate([np.linspace(a, b, int(np.linalg.norm(b - a)) + 2) for a, b in itertools.pairwise(leader)])


def _turn(a: Floats, b: Floats, c: Floats) -> float:
    return float((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))


def _cross(first: Floats, second: Floats) -> bool:
    pairs = itertools.product(itertools.pairwise(first), itertools.pairwise(second))
    return any(_turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0 for (a, b), (c, d) in pairs)


def _is_clear(box: Floats, boxes: Floats, points: Floats, other_ink: Floats) -> bool:
    whole = min(box[:2]) >= 0 and box[2] <= WIDTH and box[3] <= HEIGHT
    alone = np.all((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2]), axis=1).sum() == 1
    return bool(whole and alone and _gaps(points, box).min() >= RADIUS and _gaps(other_ink, box).all())


def _joins(ink: Floats, point: Floats, box: Floats) -> bool:
    if not len(ink):
        return False
    return bool(max(np.linalg.norm(ink - point, axis=1).min(), _gaps(ink, box).min()) <= LEADER_REACH)


def score(scene: Scene, placed: list[Placed]) -> Score:
    """A label is readable when it is whole, clear of every point, label and other leader, and tied to its point.

    It is sure when it also has a leader, or no other point is about as near as its own.
    """
    boxes = np.array([scene.box(label) for label in placed]).reshape(-1, 4) + GRAZE * np.array([1, 1, -1, -1])
    inks = [np.empty((0, 2)) if label.leader is None else _ink(label.leader) for label in placed]
    all_ink = np.concatenate([np.empty((0, 2)), *inks])
    owners = np.repeat(np.arange(len(inks)), [len(ink) for ink in inks])
    gaps, sure = [], 0
    for index, (label, box) in enumerate(zip(placed, boxes, strict=True)):
        point = scene.points[label.row]
        gap = float(_gaps(point, box))
        led = _joins(inks[index], point, box)
        if _is_clear(box, boxes, scene.points, all_ink[owners != index]) and (gap <= ADJACENT or led):
            gaps.append(gap)
            others = scene.points[np.linalg.norm(scene.points - point, axis=1) > 2 * RADIUS]
            sure += led or bool(_gaps(others, box).min() >= gap + DOUBT)
    leaders = [label.leader for label in placed if label.leader is not None]
    crossings = sum(_cross(first, second) for first, second in itertools.combinations(leaders, 2))
    return Score(len(gaps), sure, len(placed) - len(gaps), crossings, float(np.mean(gaps)) if gaps else 0.0)
