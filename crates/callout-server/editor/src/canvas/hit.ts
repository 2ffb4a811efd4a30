// Finds which of a picture's things lies under the pointer.

import type { Point, Shape, Thing } from "../server/types";

/** How near the pointer must come to a small mark or to a line, in pixels. */
const REACH = 9;
/** How much nearer than it is a peak counts, against its neighbors on a line. */
const SALIENCE = 4;

export function thingAt(things: Thing[], point: Point, scale = 1): Thing | undefined {
  const reach = REACH / scale;
  let best: { thing: Thing; score: number } | undefined;
  for (const thing of things) {
    const away = distance(thing.shape, point);
    const { kind } = thing.pointer;
    const isRegion = thing.shape.kind === "polygon";
    if (away > (isRegion ? (kind === "stack" ? 0 : reach / 3) : reach)) continue;
    // A line or a stack is meant only where none of its marks is, and a dot before the region that it lies on.
    const rank = kind === "series" || kind === "stack" ? 2 * reach : isRegion ? reach / 2 : 0;
    const score = away + rank - (thing.salient ? SALIENCE : 0) + between(thing.anchor, point) / 1e4;
    if (!best || score <= best.score) best = { thing, score };
  }
  return best?.thing;
}

export function between([ax, ay]: Point, [bx, by]: Point): number {
  return Math.hypot(ax - bx, ay - by);
}

/** How far a point lies outside a shape. */
function distance(shape: Shape, point: Point): number {
  if (shape.kind === "disc") return Math.max(0, between(shape.center, point) - shape.radius);
  const [x, y] = point;
  let nearest = Infinity;
  let isInside = false;
  let previous = shape.points.at(shape.kind === "polygon" ? -1 : 0) ?? point;
  for (const next of shape.points) {
    nearest = Math.min(nearest, toSegment(previous, next, point));
    const [[ax, ay], [bx, by]] = [previous, next];
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) isInside = !isInside;
    previous = next;
  }
  return isInside && shape.kind === "polygon" ? 0 : nearest;
}

function toSegment([ax, ay]: Point, [bx, by]: Point, point: Point): number {
  const [dx, dy] = [bx - ax, by - ay];
  const along = ((point[0] - ax) * dx + (point[1] - ay) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return between([ax + share * dx, ay + share * dy], point);
}
