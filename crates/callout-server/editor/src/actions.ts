// What the user can do to the notes of a chart. Each action is one edit of the spec's text, and one step to undo.

import { handleOf } from "./canvas/handles";
import type { WordsBox } from "./canvas/words-box";
import { byId } from "./dom";
import { endOf, nodeAt, type Json, type Path } from "./json/tree";
import { Latest, server } from "./server/client";
import type { Drag } from "./server/types";
import type { Drawn, Note, Session } from "./session";
import { addAnnotation, applyMove, removeAnnotation, textPath } from "./spec/annotations";
import { readWords } from "./spec/words";
import { tell } from "./toast";

const HOVER_PAUSE = 90;

/** An annotation that is on offer. */
export interface Offer {
  view: string;
  annotation: Json;
  needsWords?: boolean;
}

export class Actions {
  private readonly previewing = new Latest();
  private withdrawUndo = (): void => {};

  constructor(
    private readonly session: Session,
    private readonly wordsBox: WordsBox,
  ) {
    session.pointing.watch(() => session.isBusy.value || this.preview(undefined));
    session.source.text.watch(() => this.withdrawUndo());
  }

  /** Shows the chart as it would be with an offer, or as it is. */
  preview(offer: Offer | undefined): void {
    const chart = this.session.current?.chart;
    // While a choice that was made is being drawn, its preview stays.
    if (!chart) return;
    const draw = async (signal: AbortSignal): Promise<void> => {
      const spec = offer && addAnnotation(chart.spec, offer.view, offer.annotation).text;
      const picture = spec === undefined ? undefined : await server.preview({ ...chart, spec }, signal);
      if (!signal.aborted && this.session.current?.chart === chart) this.session.preview.set(picture);
    };
    this.previewing.run(HOVER_PAUSE, draw).catch(() => this.session.preview.set(undefined));
  }

  async add({ view, annotation, needsWords }: Offer): Promise<void> {
    const { text, pointer } = addAnnotation(this.session.source.text.value, view, annotation);
    this.session.source.edit(() => text);
    const drawn = await this.session.settled();
    const path = Object.keys(drawn?.sources ?? {}).find((path) => drawn?.sources[path] === pointer);
    if (drawn?.chart.spec !== text) return;
    if (path === undefined) {
      tell("Added it to the spec. A responsive rule changes or removes it at this width.");
      return;
    }
    const note = { path, instance: 0 };
    if (needsWords) return this.editWords(note);
    this.session.select(note);
    (handleOf(note) ?? byId("picture")).focus({ preventScroll: true });
  }

  async editWords(note: Note): Promise<void> {
    const { drawn, path } = await this.locate(note);
    this.session.select(note);
    const words = readWords(drawn.chart.spec, path);
    if (words !== undefined) return this.wordsBox.open(note, path, drawn, words);
    const expression = nodeAt(drawn.chart.spec, [...textPath(drawn.chart.spec, path), "expr"]);
    if (expression) this.session.source.goTo(expression.offset + 1, endOf(expression) - 1);
    tell("An expression gives these words. It is selected in the spec.");
  }

  async move(drag: Drag): Promise<void> {
    const { drawn, path } = await this.locate(drag);
    this.session.select(drag);
    const move = await server.move(drawn.chart, drag);
    if (this.session.current !== drawn) throw new Error("The chart has changed meanwhile, so the note was not moved.");
    this.session.source.edit((text) => applyMove(text, path, move));
    if (move.split) {
      this.session.deselect();
      this.tellUndoable(`This label is now a note of its own, and ${move.words}. Drag with Shift to move them all.`);
    } else {
      const isOneOfMany = drawn.report.annotations.filter((entry) => entry.path === drag.path).length > 1;
      this.tellUndoable(`${isOneOfMany ? "Each of these labels" : "The note"} now ${move.words}.`);
    }
    await this.session.settled();
  }

  async remove(note: Note): Promise<void> {
    await this.change(note, removeAnnotation);
    this.session.deselect();
    byId("picture").focus({ preventScroll: true });
    this.tellUndoable("Deleted the note.");
  }

  async change(note: Note, edit: (text: string, path: Path) => string): Promise<void> {
    const { path } = await this.locate(note);
    this.session.source.edit((text) => edit(text, path));
  }

  /** Tells of the last edit, and offers to take it back as long as it is the last. */
  tellUndoable(message: string): void {
    this.withdrawUndo = tell(message, { label: "Undo", run: () => this.session.source.undo() });
  }

  private async locate(note: Note): Promise<{ drawn: Drawn; path: Path }> {
    const drawn = await this.session.settled();
    if (!drawn) throw new Error("The spec has an error. Correct it first, or undo.");
    const path = this.session.written(note.path);
    if (path) return { drawn, path };
    throw new Error(
      drawn.rules.length > 0
        ? "A responsive rule changes this note at this width. Reset the width to edit it."
        : 'This note is not in an "annotations" list of the spec, so edit it in the text.',
    );
  }
}
