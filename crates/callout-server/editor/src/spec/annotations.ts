// Adds, removes and changes the annotations in a spec's text.

import { append, remove, replace, setMember } from "../json/edits";
import { Verbatim, type Printable } from "../json/print";
import { child, keysOf, nodeAt, pathOf, textOf, valueOf, type Json, type Path } from "../json/tree";
import type { Move } from "../server/types";

/** A new list goes after what draws the view, and so before a long table. */
const LIST_FOLLOWS = ["encoding", "layer", "spec", "mark"];
const DRAWN_ALONE = ["text", "enclosure", "indicator", "glyph", "highlight", "inset", "annotations"];

/** The text with one more annotation in a view's list, and that annotation's JSON Pointer. */
export function addAnnotation(text: string, view: string, annotation: Json): { text: string; pointer: string } {
  // A responsive rule may have made the view, and then it is the whole chart's.
  const owner = nodeAt(text, pathOf(view))?.type === "object" ? view : "";
  const list = [...pathOf(owner), "annotations"];
  const existing = nodeAt(text, list);
  let listed = text;
  if (existing?.type !== "array") {
    const own = existing && existing.type !== "null" ? [new Verbatim(textOf(text, existing))] : [];
    listed = setMember(text, pathOf(owner), "annotations", own, LIST_FOLLOWS);
  }
  const index = nodeAt(listed, list)?.children?.length ?? 0;
  return { text: append(listed, list, annotation), pointer: `${owner}/annotations/${index}` };
}

/** Removes an annotation, and its list if nothing else is in it. */
export function removeAnnotation(text: string, path: Path): string {
  const without = remove(text, path);
  const list = nodeAt(without, path.slice(0, -1));
  return list && /^\[\s*\]$/.test(textOf(without, list)) ? remove(without, path.slice(0, -1)) : without;
}

/** Whether an annotation has an effect that is not switched off. */
export function hasEffect(text: string, path: Path, effect: string): boolean {
  return Boolean(valueOf(nodeAt(text, [...path, effect])));
}

export function drawsSomething(text: string, path: Path): boolean {
  const joinsTargets = keysOf(nodeAt(text, [...path, "connector"])).some((key) => key.startsWith("connect_"));
  return joinsTargets || DRAWN_ALONE.some((effect) => hasEffect(text, path, effect));
}

/** Sets a member, or with null removes it. */
export function setOrRemove(text: string, path: Path, key: string, value: Printable): string {
  return value === null ? remove(text, [...path, key]) : setMember(text, path, key, value);
}

/** The place of an annotation's first text. */
export function textPath(text: string, path: Path): Path {
  return nodeAt(text, [...path, "text"])?.type === "array" ? [...path, "text", 0] : [...path, "text"];
}

/**
 * Sets keys of an annotation's first text, and removes those that are null. A bare string becomes an object to take
 * them, and an object that has only its words left becomes a string again.
 */
export function setTextKeys(text: string, path: Path, keys: Record<string, Json>): string {
  const place = textPath(text, path);
  const node = nodeAt(text, place);
  if (!node) throw new Error("This annotation has no words.");
  let result = node.type === "object" ? text : replace(text, place, { text: new Verbatim(textOf(text, node)) });
  // New keys first, so that the object is never empty and keeps its layout.
  const entries = Object.entries(keys).sort(([, a], [, b]) => Number(a === null) - Number(b === null));
  for (const [key, value] of entries) result = setOrRemove(result, place, key, value);

  const changed = nodeAt(result, place);
  const words = child(changed, "text");
  if (!changed || words?.type !== "string") return result;
  const rest = textOf(result, changed).replace(textOf(result, words), "");
  return /^\{\s*"text"\s*:\s*,?\s*\}$/.test(rest)
    ? replace(result, place, new Verbatim(textOf(result, words)))
    : result;
}

/** Writes what the server has made of a drag. */
export function applyMove(text: string, path: Path, { split, ...move }: Move): string {
  if (split) {
    const list = path.slice(0, -1);
    const narrowed = setMember(text, [...path, "target"], split.key, split.rest);
    const added = [...list, nodeAt(text, list)?.children?.length ?? 0];
    return applyMove(append(narrowed, list, split.annotation), added, { ...move, split: null });
  }
  const placed = setTextKeys(text, path, move.text);
  return move.connector ? setMember(placed, path, "connector", {}) : placed;
}

export function textStyle(text: string, path: Path, key: string): Json | undefined {
  return valueOf(nodeAt(text, [...textPath(text, path), "style", key]));
}

/** Sets one key of the style of an annotation's first text, or with null removes it. */
export function setTextStyle(text: string, path: Path, key: string, value: Json): string {
  const style = [...textPath(text, path), "style"];
  const others = keysOf(nodeAt(text, style)).filter((other) => other !== key);
  if (others.length > 0) return setOrRemove(text, style, key, value);
  return setTextKeys(text, path, { style: value === null ? null : { [key]: value } });
}
