// A button over each note's text: click it to edit the words, and drag it or press the arrows to move it.

import type { Actions } from "../actions";
import { button, byId, fill } from "../dom";
import { nodeAt, stringOf } from "../json/tree";
import type { Box, Drag, Entry, Point } from "../server/types";
import type { Note, Session } from "../session";
import { watchAll } from "../signal";
import { attempt } from "../toast";
import { follow } from "./drag";
import type { Frame } from "./frame";

/** How many pixels from where it is dropped a note may land, for the sake of a simpler spec. */
const SLACK = { usual: 14, exact: 1, keys: 3 };
const NUDGE = 8;
/** Presses of the arrows that follow within this time are one move. */
const NUDGE_PAUSE = 350;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Handles {
  constructor(
    private readonly session: Session,
    private readonly frame: Frame,
    private readonly actions: Actions,
  ) {
    watchAll([session.drawn], () => this.show());
    session.note.watch(() => this.markSelected());
  }

  private show(): void {
    const counts = new Map<string, number>();
    const handles = (this.session.drawn.value?.report.annotations ?? []).map((entry) => {
      const note = { path: entry.path, instance: counts.get(entry.path) ?? 0 };
      counts.set(entry.path, note.instance + 1);
      return entry.textBox && this.handle(note, entry, entry.textBox);
    });
    fill(byId("handles"), handles);
    this.markSelected();
  }

  private markSelected(): void {
    for (const handle of byId("handles").querySelectorAll("button")) {
      const note = this.session.note.value;
      handle.classList.toggle("sibling", handle.dataset.path === note?.path);
      handle.classList.toggle("selected", note !== undefined && handle.name === handleName(note));
    }
  }

  private handle(note: Note, entry: Entry, box: Box): HTMLButtonElement {
    const handle = button("handle", () => {}, entry.text);
    handle.name = handleName(note);
    handle.dataset.path = note.path;
    handle.ariaLabel = `Note: ${entry.text ?? ""}`;
    handle.setAttribute("aria-describedby", "note-keys");
    // One stop for each annotation, however many labels it has.
    handle.tabIndex = note.instance === 0 ? 0 : -1;
    handle.classList.toggle("unrevealed", this.isRevealedByHover(note));
    this.frame.place(handle, box);
    this.moveByPointer(handle, note);
    this.moveByKeys(handle, note);
    return handle;
  }

  private isRevealedByHover(note: Note): boolean {
    const path = this.session.written(note.path);
    const spec = this.session.drawn.value?.chart.spec ?? "";
    return path !== undefined && stringOf(nodeAt(spec, [...path, "reveal"])) === "hover";
  }

  private moveByPointer(handle: HTMLButtonElement, note: Note): void {
    handle.onpointerdown = (down) => {
      if (down.button !== 0 || !down.isPrimary) return;
      const scale = this.frame.scale;
      const moved = (event: PointerEvent): Point => [
        (event.clientX - down.clientX) / scale,
        (event.clientY - down.clientY) / scale,
      ];
      let isDropped = false;
      follow(down, {
        click: () => attempt(() => this.actions.editWords(note)),
        move: (event) => this.shift(note, moved(event)),
        drop: (event) => {
          isDropped = true;
          this.move({
            ...note,
            by: moved(event),
            slack: event.altKey ? SLACK.exact : SLACK.usual,
            alone: !event.shiftKey,
          });
        },
        end: () => isDropped || this.shift(note, undefined),
      });
    };
  }

  private moveByKeys(handle: HTMLButtonElement, note: Note): void {
    let by: Point = [0, 0];
    let timer: number | undefined;
    // A click with no press before it comes from Enter, or from a screen reader.
    handle.onclick = (event) => event.detail === 0 && attempt(() => this.actions.editWords(note));
    handle.onkeydown = (event) => {
      if (event.key === "Delete" || event.key === "Backspace") return attempt(() => this.actions.remove(note));
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = event.shiftKey ? 4 * NUDGE : NUDGE;
      by = [by[0] + step * arrow[0], by[1] + step * arrow[1]];
      this.shift(note, by);
      clearTimeout(timer);
      timer = window.setTimeout(() => {
        this.move({ ...note, by, slack: SLACK.keys, alone: false });
        by = [0, 0];
      }, NUDGE_PAUSE);
    };
  }

  /** The handle stays where it was dropped until the new picture is there. */
  private move(drag: Drag): void {
    attempt(() => this.actions.move(drag).finally(() => this.shift(drag, undefined)));
  }

  private shift(note: Note, by: Point | undefined): void {
    const handle = handleOf(note);
    if (!handle) return;
    handle.classList.toggle("moving", by !== undefined);
    handle.style.translate = by?.map((pixels) => `${pixels * this.frame.scale}px`).join(" ") ?? "";
  }
}

function handleName({ path, instance }: Note): string {
  return `${path} ${instance}`;
}

export function handleOf(note: Note): HTMLElement | null {
  return byId("handles").querySelector(`[name="${CSS.escape(handleName(note))}"]`);
}
