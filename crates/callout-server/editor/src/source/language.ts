// How the spec's text is colored and indented.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { json } from "@codemirror/legacy-modes/mode/javascript";
import { tags } from "@lezer/highlight";

const colors = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--key)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.atom], color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
]);

/** CodeMirror's own JSON grammar knows no comments. This one does, but takes a key for a string as well. */
const grammar = StreamLanguage.define({
  ...json,
  token: (stream, state) => json.token(stream, state)?.replace("string property", "property") ?? null,
});

export const language = [grammar, syntaxHighlighting(colors)];
