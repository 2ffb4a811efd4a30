// Shows the picture, with what is selected and what is at fault in it.

import { byId, element, fill } from "../dom";
import type { Box, Point, Shape, Thing } from "../server/types";
import type { Session } from "../session";
import { watchAll } from "../signal";
import { around, outline } from "./shapes";

export class Frame {
  readonly element = byId("frame");
  /** The chart's ids and styles stay in a tree of their own. It is no <img>, so that hover notes work. */
  private readonly picture = byId("picture").attachShadow({ mode: "open" });
  private readonly style = element("style", {}, "svg { display: block; width: 100%; height: auto; }");
  private shownSvg: string | undefined;

  constructor(private readonly session: Session) {
    watchAll([session.drawn, session.preview], () => this.showPicture());
    watchAll([session.drawn, session.outlined, session.note], () => this.showOutlines());
    watchAll([session.failure, session.isBusy, session.preview], () => {
      this.element.classList.toggle("stale", session.failure.value !== undefined);
      this.element.classList.toggle("previewing", session.preview.value !== undefined);
      this.element.ariaBusy = String(session.isBusy.value);
    });
    // A click means a mark, also where the mark is a link.
    byId("picture").addEventListener("click", (event) => event.preventDefault());
  }

  /** Screen pixels for each of the image's. A picture shrinks to fit a narrow screen. */
  get scale(): number {
    return this.element.getBoundingClientRect().width / (this.session.drawn.value?.report.width ?? 1);
  }

  /** Where an event is, in the coordinates of things. */
  pointOf(event: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    const [x, y] = this.origin;
    return [(event.clientX - left) / this.scale - x, (event.clientY - top) / this.scale - y];
  }

  /** Lays an element over a box of the image. */
  place(over: HTMLElement, [x, y, width, height]: Box): void {
    const image = this.session.drawn.value?.report ?? { width: 1, height: 1 };
    const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
    over.style.left = percent(x, image.width);
    over.style.top = percent(y, image.height);
    over.style.width = percent(width, image.width);
    over.style.height = percent(height, image.height);
  }

  /** Outlines and names what a click or Enter would choose. */
  hover(thing: Thing | undefined, brush?: Shape): void {
    const shape = brush ?? thing?.shape;
    fill(byId("hovered"), [shape && outline(shape, brush ? "brush" : "hovered")]);
    this.element.classList.toggle("pointing", thing !== undefined);
    const tip = byId("tip");
    tip.hidden = thing === undefined;
    if (!thing) return;
    tip.textContent = thing.name;
    const [x, y] = this.origin;
    const half = tip.offsetWidth / 2;
    const left = Math.max(half, Math.min((thing.anchor[0] + x) * this.scale, this.element.clientWidth - half));
    tip.style.left = `${left}px`;
    tip.style.top = `${(thing.anchor[1] + y) * this.scale}px`;
  }

  private get origin(): Point {
    return this.session.drawn.value?.origin ?? [0, 0];
  }

  private showPicture(): void {
    const drawn = this.session.drawn.value;
    const shown = this.session.preview.value ?? (drawn && { ...drawn.report, svg: drawn.svg });
    this.hover(undefined);
    this.element.hidden = shown === undefined;
    if (!shown || shown.svg === this.shownSvg) return;
    this.shownSvg = shown.svg;
    this.element.style.width = `${shown.width}px`;
    const svg = new DOMParser().parseFromString(shown.svg, "image/svg+xml").documentElement;
    this.picture.replaceChildren(this.style, svg);
    const background = svg.querySelector(":scope > rect")?.getAttribute("fill");
    this.element.style.setProperty("--sheet", background ?? "#fff");
  }

  private showOutlines(): void {
    const { drawn, outlined, note } = this.session;
    if (!drawn.value) return;
    const { width, height, faults, annotations } = drawn.value.report;
    byId("overlay").setAttribute("viewBox", `0 0 ${width} ${height}`);
    byId("in-chart").setAttribute("transform", `translate(${this.origin.join(" ")})`);
    fill(
      byId("outlined"),
      outlined.value.map((shape) => outline(shape, "selected")),
    );
    const target = annotations.filter(({ path }) => path === note.value?.path)[note.value?.instance ?? 0]?.targetBox;
    fill(byId("target"), [target && outline(around(target, 2), "target")]);
    fill(
      byId("faults"),
      faults.map((fault) => outline(around(fault.box, 2), "fault")),
    );
  }
}
