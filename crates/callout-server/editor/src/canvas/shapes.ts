// Draws outlines over the picture.

import type { Box, Point, Shape } from "../server/types";

const LEAST_RADIUS = 6;

export function outline(shape: Shape, className: string): SVGElement {
  const tag = ({ disc: "circle", polygon: "polygon", line: "polyline" } as const)[shape.kind];
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  const attributes =
    shape.kind === "disc"
      ? { cx: shape.center[0], cy: shape.center[1], r: Math.max(LEAST_RADIUS, shape.radius + 2) }
      : { points: shape.points.join(" ") };
  for (const [name, value] of Object.entries({ class: className, ...attributes }))
    made.setAttribute(name, String(value));
  return made;
}

export function spanned([ax, ay]: Point, [bx, by]: Point): Shape {
  const top: Point[] = [
    [ax, ay],
    [bx, ay],
  ];
  return { kind: "polygon", points: [...top, [bx, by], [ax, by]] };
}

/** A box with some room around it, or a ring where it has no size. */
export function around([x, y, width, height]: Box, room: number): Shape {
  if (width === 0 && height === 0) return { kind: "disc", center: [x, y], radius: 0 };
  return spanned([x - room, y - room], [x + width + room, y + height + room]);
}
