// Offers the schema's keys and values as the user types.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { tokens } from "../json/tree";
import { offersAt } from "../schema/complete";
import type { Schemas } from "../schema/schema";

export function completion(schemas: () => Schemas | undefined, fields: () => string[]): Extension {
  function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const known = schemas();
    const line = state.doc.lineAt(pos);
    const column = pos - line.from;
    const typed = [...tokens(line.text, 0, column)].at(-1);
    const isQuoted =
      typed !== undefined && typed.text.startsWith('"') && (typed.to > column || !/.+"$/.test(typed.text));
    const word = isQuoted || /^\w+$/.test(typed?.text ?? "") ? typed : undefined;
    if (!known || !(word || explicit)) return null;

    const start = word ? line.from + word.from : pos;
    const { areKeys, offers } = offersAt(known, state.doc.toString(), isQuoted ? pos : start, fields());
    const options = offers.map(({ value, description }) => ({
      label: typeof value === "string" ? value : JSON.stringify(value),
      info: description,
      apply: (view: EditorView, _: unknown, _from: number, to: number) => {
        const rest = view.state.sliceDoc(to, view.state.doc.lineAt(to).to);
        const end = to + ((isQuoted ? /^[^",:]*"/ : /^\w*/).exec(rest)?.[0].length ?? 0);
        const hasColon = /^\s*:/.test(rest.slice(end - to));
        const insert = JSON.stringify(value) + (areKeys && !hasColon ? ": " : "");
        const changes = { from: start, to: end, insert };
        view.dispatch({ changes, selection: { anchor: start + insert.length }, userEvent: "input.complete" });
      },
    }));
    return { from: isQuoted ? start + 1 : start, options, validFor: /^[\w-]*$/ };
  }
  return autocompletion({ override: [complete], icons: false });
}
