// A note's words as the user edits them: one template, however the spec writes them.

import { remove, setMember } from "../json/edits";
import { child, nodeAt, stringOf, type Node, type Path } from "../json/tree";
import { drawsSomething, removeAnnotation, setTextKeys, textPath } from "./annotations";

const NO_WORDS = { text: null, template: null, field: null, channel: null, format: null };

/** The template that says the same as an annotation's first text. An expression has none. */
export function readWords(text: string, path: Path): string | undefined {
  const node = nodeAt(text, textPath(text, path));
  if (node?.type !== "object") return literal(node);
  if (child(node, "expr")) return undefined;
  const name = stringOf(child(node, "field") ?? child(node, "channel"));
  const format = stringOf(child(node, "format"));
  if (name !== undefined) return format === undefined ? `{${name}}` : `{${name}:${format}}`;
  return stringOf(child(node, "template")) ?? literal(child(node, "text"));
}

function literal(node: Node | undefined): string {
  const lines = node?.type === "array" ? (node.children ?? []).map(stringOf) : [stringOf(node)];
  return lines.join("\n").replace(/[{}]/g, "$&$&");
}

/** Writes a template, as a plain string if it has no slot. With no words, whatever is left with nothing to draw goes. */
export function writeWords(text: string, path: Path, template: string): string {
  if (template === readWords(text, path)) return text;
  const place = textPath(text, path);
  if (template.trim() === "") {
    if (nodeAt(text, [...place, "title"])) return setTextKeys(text, path, NO_WORDS);
    const isOnly = (nodeAt(text, [...path, "text"])?.children?.length ?? 0) < 2 || place.at(-1) === "text";
    const without = remove(text, isOnly ? [...path, "text"] : place);
    return drawsSomething(without, path) ? without : removeAnnotation(text, path);
  }
  const hasSlot = template.replaceAll("{{", "").includes("{");
  const plain = template.replace(/([{}])\1/g, "$1");
  if (!nodeAt(text, place)) return setMember(text, path, "text", hasSlot ? { template } : plain);
  return setTextKeys(text, path, { ...NO_WORDS, ...(hasSlot ? { template } : { text: plain }) });
}
