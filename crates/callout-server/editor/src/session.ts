// What the parts of the page share: the spec, its picture, and what is selected in it.

import { nodeAt, pathOf, type Path } from "./json/tree";
import { Latest, problemOf, server, token } from "./server/client";
import type { Chart, Picture, Pointer, Problem, Settings, Shape } from "./server/types";
import { Signal } from "./signal";
import type { Source } from "./source/source";

const TYPING_PAUSE = 120;

/** A picture, with what it was drawn from. Its things and paths hold only for that. */
export interface Drawn extends Picture {
  chart: Chart;
}

/** One instance of an annotation, by its path in the report. */
export interface Note {
  path: string;
  instance: number;
}

export interface Pointing {
  pointer: Pointer;
  byKeyboard: boolean;
}

export class Session {
  readonly settings = new Signal<Settings>({});
  /** The last picture that could be drawn. */
  readonly drawn = new Signal<Drawn | undefined>(undefined);
  /** Why the spec as it is now has no picture. */
  readonly failure = new Signal<Problem | undefined>(undefined);
  /** Whether the picture is behind the spec. */
  readonly isBusy = new Signal(true);
  /** What the user is choosing words for. */
  readonly pointing = new Signal<Pointing | undefined>(undefined);
  readonly note = new Signal<Note | undefined>(undefined);
  /** What is outlined on the picture as selected. */
  readonly outlined = new Signal<Shape[]>([]);
  /** A picture that is shown in place of the real one, of a choice that is not made yet. */
  readonly preview = new Signal<{ svg: string; width: number; height: number } | undefined>(undefined);

  private readonly drawing = new Latest();
  private pending: Promise<void> = Promise.resolve();

  constructor(readonly source: Source) {
    for (const input of [source.text, this.settings, token]) input.watch(() => this.redraw());
    // An undo or a keystroke may have put another annotation at the selected one's path.
    source.onOwnChange = () => this.deselect();
  }

  get chart(): Chart {
    return { ...this.settings.value, spec: this.source.text.value };
  }

  /** The picture, if it shows the spec as it is now. */
  get current(): Drawn | undefined {
    return this.isBusy.value || this.failure.value ? undefined : this.drawn.value;
  }

  /** The same, once the picture has caught up. */
  async settled(): Promise<Drawn | undefined> {
    for (let awaited; awaited !== this.pending;) await (awaited = this.pending);
    return this.failure.value ? undefined : this.drawn.value;
  }

  point(pointing: Pointing): void {
    this.deselect();
    this.pointing.set(pointing);
  }

  select(note: Note): void {
    this.pointing.set(undefined);
    this.outlined.set([]);
    this.note.set(note);
  }

  deselect(): void {
    this.pointing.set(undefined);
    this.note.set(undefined);
    this.outlined.set([]);
  }

  /** Where the spec's text has an annotation of the picture. It has none that a responsive rule made. */
  written(path: string): Path | undefined {
    const drawn = this.drawn.value;
    const pointer = drawn?.sources[path];
    return drawn && pointer !== undefined && nodeAt(drawn.chart.spec, pathOf(pointer)) ? pathOf(pointer) : undefined;
  }

  private redraw(): void {
    this.isBusy.set(true);
    this.pointing.set(undefined);
    this.outlined.set([]);
    this.pending = this.draw(this.chart, this.source.isTyping ? TYPING_PAUSE : 15);
  }

  private async draw(chart: Chart, pause: number): Promise<void> {
    try {
      const picture = await this.drawing.run(pause, (signal) => server.picture(chart, signal));
      if (!picture) return;
      this.drawn.set({ ...picture, chart });
      this.failure.set(undefined);
    } catch (error) {
      this.failure.set(problemOf(error));
    }
    this.preview.set(undefined);
    this.isBusy.set(false);
  }
}
