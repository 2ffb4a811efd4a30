// Changes one value of a JSON text, and leaves every other character as it is.

import { inline, labelOf, print, type Printable } from "./print";
import { child, endOf, nodeAt, parse, tokens, type Node, type Path, type Token } from "./tree";

export function replace(text: string, path: Path, value: Printable): string {
  const node = required(text, path);
  const entry = entryOf(node);
  const indent = indentAt(text, node.offset);
  const layout = { indent, step: stepOf(text), lead: node.offset - entry.offset };
  const written = startsLine(text, entry) ? print(value, layout) : inline(value);
  return splice(text, node.offset, endOf(node), written);
}

/** Sets a member of an object. A new one goes after the first of the keys in `after` that it has, or else last. */
export function setMember(text: string, path: Path, key: string, value: Printable, after: string[] = []): string {
  const object = required(text, path);
  if (object.type !== "object") throw new Error("That part of the spec is not an object.");
  if (child(object, key)) return replace(text, [...path, key], value);
  const previous = after.map((key) => child(object, key)?.parent).find((member) => member !== undefined);
  return insert(text, object, previous ?? object.children?.at(-1), labelOf(key), value);
}

export function append(text: string, path: Path, value: Printable): string {
  const list = required(text, path);
  return insert(text, list, list.children?.at(-1), "", value);
}

/** Removes a member or an item with its comma, and its lines if it has them to itself. Comments beside it stay. */
export function remove(text: string, path: Path): string {
  const node = nodeAt(text, path);
  if (!node) return text;
  required(text, path);
  const entry = entryOf(node);
  const siblings = entry.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(entry) - 1];
  const next = commaAfter(text, entry);
  // Where commas start the lines, an entry's own is the one before it.
  const ownComma = previous && text.slice(endOf(entry), next?.from).includes("\n") ? undefined : next;
  const earlierComma = !ownComma && previous ? commaAfter(text, previous) : undefined;

  // From the end backwards, so that each place still holds.
  const result = ownComma ? splice(text, ownComma.from, ownComma.to, "") : text;
  const spacesAfter = /^[ \t]*/.exec(result.slice(endOf(entry)))?.[0].length ?? 0;
  const endsLine = result[endOf(entry) + spacesAfter] === "\n";
  let from = entry.offset;
  let to = endOf(entry) + (ownComma || startsLine(text, entry) ? spacesAfter : 0);
  if (startsLine(text, entry) && endsLine) {
    from = lineStart(text, from);
    to += 1;
  } else if (earlierComma || endsLine) {
    while (text[from - 1] === " ") from--;
  }
  const without = splice(result, from, to, "");
  return earlierComma ? splice(without, earlierComma.from, earlierComma.to, "") : without;
}

function insert(text: string, container: Node, previous: Node | undefined, label: string, value: Printable): string {
  if (!previous) return insertFirst(text, container, label, value);
  const separator = /^, *(?=[^\s/\]}])/.exec(text.slice(endOf(previous), endOf(previous) + 80))?.[0];
  if (separator !== undefined || !startsLine(text, previous)) {
    return splice(text, endOf(previous), endOf(previous), (separator ?? ", ") + label + inline(value));
  }
  const comma = commaAfter(text, previous);
  // A comment at the end of a line stays with what it is about.
  const end = endOfRemarks(text, comma?.to ?? endOf(previous));
  const line = newLine(text, indentAt(text, previous.offset), label, value);
  const inserted = splice(text, end, end, comma ? `${line},` : line);
  return comma ? inserted : splice(inserted, endOf(previous), endOf(previous), ",");
}

function insertFirst(text: string, container: Node, label: string, value: Printable): string {
  const from = container.offset + 1;
  const remarks = text.slice(from, endOf(container) - 1).trimEnd();
  if (remarks === "" && !startsLine(text, entryOf(container))) return splice(text, from, from, label + inline(value));
  const outer = indentAt(text, container.offset);
  const line = newLine(text, outer + stepOf(text), label, value);
  return splice(text, from, endOf(container) - 1, `${remarks}${line}\n${outer}`);
}

function newLine(text: string, indent: string, label: string, value: Printable): string {
  return `\n${indent}${label}${print(value, { indent, step: stepOf(text), lead: label.length })}`;
}

function required(text: string, path: Path): Node {
  if (!parse(text).isWhole) throw new Error("The spec is not valid JSON. Correct it first.");
  const node = nodeAt(text, path);
  if (!node) throw new Error("That part of the spec is no longer there.");
  return node;
}

/** A value with its key, if it has one. */
function entryOf(node: Node): Node {
  return node.parent?.type === "property" ? node.parent : node;
}

function commaAfter(text: string, entry: Node): Token | undefined {
  for (const token of tokens(text, endOf(entry))) {
    if (token.text === ",") return token;
    if (token.text === "}" || token.text === "]") break;
  }
  return undefined;
}

/** The end of the comments that follow `from` on its line. */
function endOfRemarks(text: string, from: number): number {
  let end = from;
  for (const token of tokens(text, from)) {
    if (token.text.startsWith("/")) end = token.to;
    else if (!/^[ \t]+$/.test(token.text)) break;
  }
  return end;
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

function startsLine(text: string, node: Node): boolean {
  return lineStart(text, node.offset) + indentAt(text, node.offset).length === node.offset;
}

/** The text's own indentation: that of its first indented key. */
function stepOf(text: string): string {
  return /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
}

function splice(text: string, from: number, to: number, insert: string): string {
  return text.slice(0, from) + insert + text.slice(to);
}

/** The one stretch in which two texts differ. */
export function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}
