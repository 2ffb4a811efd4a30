// The spec's text in CodeMirror. Every change goes through it, so there is one history to undo.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import * as commands from "@codemirror/commands";
import { bracketMatching, foldKeymap, indentOnInput } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type StateCommand } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { difference } from "../json/edits";
import { Signal } from "../signal";
import { flash, flashing } from "./flash";
import { folding, foldTables } from "./folding";
import { language } from "./language";
import { wrapping } from "./wrapping";

const BY_POINTING = "pointing";
const SAVED_FIELDS = { history: commands.historyField };
/** A change of more characters than this may have brought in a table. */
const LONG_CHANGE = 200;

export class Source {
  readonly text = new Signal("");
  readonly view: EditorView;
  /** Whether the last change was a keystroke, after which more are likely. */
  isTyping = false;
  /** Called when the text changes other than through `edit`. */
  onOwnChange = (): void => {};
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, completion: Extension) {
    this.extensions = [
      [lineNumbers(), lintGutter(), folding, wrapping, language, flashing, completion],
      [commands.history(), drawSelection(), indentOnInput(), bracketMatching(), closeBrackets()],
      keymap.of([closeBracketsKeymap, commands.defaultKeymap, commands.historyKeymap].flat()),
      keymap.of([searchKeymap, foldKeymap, lintKeymap].flat()),
      EditorView.contentAttributes.of({ "aria-label": "Spec" }),
      // An undo from elsewhere on the page must not scroll to the cursor, and so away from the picture.
      EditorView.scrollHandler.of((view) => !view.dom.contains(document.activeElement)),
      // The page takes a dropped file as data.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => this.follow(update)),
    ];
    this.view = new EditorView({ parent });
  }

  /** Opens a text, or what `save` gave. */
  open(content: string | object): void {
    const config = { extensions: this.extensions };
    this.view.setState(
      typeof content === "string"
        ? EditorState.create({ ...config, doc: content })
        : EditorState.fromJSON(content, config, SAVED_FIELDS),
    );
    this.isTyping = false;
    this.onOwnChange();
    this.text.set(this.view.state.doc.toString());
    foldTables(this.view);
  }

  /** The text with its history. */
  save(): object {
    return this.view.state.toJSON(SAVED_FIELDS) as object;
  }

  /** Changes the text as one step of the history, and shows where. */
  edit(change: (text: string) => string): void {
    const changes = difference(this.text.value, change(this.text.value));
    if (changes.from === changes.to && changes.insert === "") return;
    this.view.dispatch({ changes, userEvent: BY_POINTING, annotations: commands.isolateHistory.of("full") });
    flash(this.view, changes.from, changes.from + changes.insert.length);
  }

  /** Puts the cursor on a stretch of the text. */
  goTo(from: number, to: number): void {
    this.view.dispatch({
      selection: { anchor: to, head: from },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    this.view.focus();
  }

  get canUndo(): boolean {
    return commands.undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return commands.redoDepth(this.view.state) > 0;
  }

  undo(): void {
    this.travel(commands.undo);
  }

  redo(): void {
    this.travel(commands.redo);
  }

  /** Takes a step through the history, and shows what it changed. */
  private travel(step: StateCommand): void {
    const before = this.text.value;
    if (!step(this.view)) return;
    const { from, insert } = difference(before, this.text.value);
    flash(this.view, from, from + insert.length);
  }

  private follow(update: ViewUpdate): void {
    if (!update.docChanged) return;
    const was = (event: string): boolean => update.transactions.some((transaction) => transaction.isUserEvent(event));
    this.isTyping = was("input") || was("delete");
    if (!was(BY_POINTING)) this.onOwnChange();
    this.text.set(update.state.doc.toString());
    update.changes.iterChangedRanges((_from, _to, from, to) => {
      if (!this.isTyping || to - from > LONG_CHANGE) queueMicrotask(() => foldTables(this.view, from, to));
    });
  }
}
