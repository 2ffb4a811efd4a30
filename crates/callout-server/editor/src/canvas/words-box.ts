// The box in which a note's words are edited, over the note itself.

import { button, byId, element, fill, span } from "../dom";
import type { Path } from "../json/tree";
import { Latest, problemOf, server } from "../server/client";
import type { Slot } from "../server/types";
import type { Drawn, Note, Session } from "../session";
import { writeWords } from "../spec/words";
import { attempt, warn } from "../toast";
import type { Frame } from "./frame";
import { handleOf } from "./handles";

const TYPING_PAUSE = 120;
const MARGIN = 8;

interface Editing {
  note: Note;
  path: Path;
  drawn: Drawn;
  before: string;
}

export class WordsBox {
  private readonly box = byId("words");
  private readonly input = byId<HTMLTextAreaElement>("words-input");
  private readonly trying = new Latest();
  private editing: Editing | undefined;
  /** Words that are known not to draw, with the reason. */
  private refused: { words: string; reason: string } | undefined;

  constructor(
    private readonly session: Session,
    private readonly frame: Frame,
  ) {
    this.input.oninput = () => void this.tryWords(TYPING_PAUSE);
    this.box.onkeydown = (event) => this.press(event);
    // Some browsers give a clicked button no focus, which would look like leaving the box.
    byId("slots").onmousedown = (event) => event.preventDefault();
    this.box.addEventListener("focusout", ({ relatedTarget }) => {
      if (document.hasFocus() && !(relatedTarget instanceof Node && this.box.contains(relatedTarget))) this.leave();
    });
    session.source.text.watch(() => this.close());
    addEventListener("beforeunload", (event) => this.isChanged && event.preventDefault());
  }

  open(note: Note, path: Path, drawn: Drawn, words: string): void {
    this.editing = { note, path, drawn, before: words };
    this.refused = undefined;
    const entry = drawn.report.annotations.filter((entry) => entry.path === note.path)[note.instance];
    this.input.value = words;
    this.say(entry?.text);
    fill(byId("slots"), []);
    this.box.hidden = false;

    const [x, y] = entry?.textBox ?? entry?.targetBox ?? [0, 0];
    const frameLeft = this.frame.element.getBoundingClientRect().left;
    const stageRight = byId("stage").getBoundingClientRect().right;
    const most = stageRight - frameLeft - this.box.offsetWidth - MARGIN;
    this.box.style.left = `${Math.min(x * this.frame.scale - 2 * MARGIN, most)}px`;
    this.box.style.top = `${y * this.frame.scale - 2 * MARGIN}px`;
    this.input.focus();
    this.input.select();

    const editing = this.editing;
    attempt(async () => {
      const slots = await server.slots(drawn.chart, note.path);
      if (this.editing === editing)
        fill(
          byId("slots"),
          slots.map((slot) => this.chip(slot)),
        );
    });
  }

  private get isChanged(): boolean {
    return this.editing !== undefined && this.input.value !== this.editing.before;
  }

  private chip({ slot, words }: Slot): HTMLElement {
    const insert = (): void => {
      this.input.setRangeText(slot, this.input.selectionStart, this.input.selectionEnd, "end");
      this.input.focus();
      void this.tryWords(0);
    };
    return button("chip", insert, element("code", {}, slot), " ", span("", words));
  }

  private press(event: KeyboardEvent): void {
    const note = this.editing?.note;
    const refocus = (): void => ((note && handleOf(note)) ?? byId("picture")).focus();
    if (event.key === "Escape") {
      event.stopPropagation();
      this.close();
      refocus();
    } else if (event.key === "Enter" && !event.shiftKey && !event.isComposing && event.target === this.input) {
      event.preventDefault();
      attempt(async () => {
        if (this.isChanged && !(await this.tryWords(0))) return;
        this.leave();
        refocus();
      });
    }
  }

  /** Draws the chart with the words so far, and shows how they read. Gives whether they work. */
  private async tryWords(pause: number): Promise<boolean> {
    if (!this.editing) return false;
    const { note, path, drawn } = this.editing;
    const words = this.input.value;
    try {
      const spec = writeWords(drawn.chart.spec, path, words);
      const report = await this.trying.run(pause, (signal) => server.preview({ ...drawn.chart, spec }, signal));
      if (report) this.say(report.annotations.filter((entry) => entry.path === note.path)[note.instance]?.text);
      return report !== undefined;
    } catch (error) {
      const { message, help } = problemOf(error);
      this.refused = { words, reason: help ? `${message}; ${help}` : message };
      fill(byId("reads"), [span("failed", this.refused.reason)]);
      return false;
    }
  }

  private say(finished: string | undefined): void {
    const words = this.input.value;
    if (words.trim() === "") return fill(byId("reads"), ["With no words, the text is removed."]);
    fill(byId("reads"), words.includes("{") && finished ? ["Reads: ", element("b", {}, finished)] : []);
  }

  /** Keeps the words, unless they would break the chart. The box then stays, so that they are not lost either. */
  private leave(): void {
    if (!this.editing) return;
    const { path } = this.editing;
    const words = this.input.value;
    if (this.refused?.words === words) return warn(`These words cannot be drawn: ${this.refused.reason}`);
    this.close();
    if (words.trim() === "") this.session.deselect();
    attempt(() => this.session.source.edit((text) => writeWords(text, path, words)));
  }

  private close(): void {
    this.editing = undefined;
    this.trying.cancel();
    this.box.hidden = true;
  }
}
