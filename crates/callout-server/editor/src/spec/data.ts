// Finds a spec's data, and puts a file's in its place.

import { remove, replace, setMember } from "../json/edits";
import { print, Verbatim, type Printable } from "../json/print";
import { child, keysOf, nodeAt, parse, stringOf, textOf, type Json, type Node, type Path } from "../json/tree";
import type { Format } from "../server/types";

const VIEW_LISTS = ["layer", "concat", "hconcat", "vconcat"];

/** The place of every view's `data`, outer views first. */
function dataPaths(text: string, view: Path = []): Path[] {
  const node = nodeAt(text, view);
  if (!node) return [];
  const listed = VIEW_LISTS.flatMap((key) => (child(node, key)?.children ?? []).map((_, index) => [key, index]));
  const inner = [...listed, ["spec"]].flatMap((steps) => dataPaths(text, [...view, ...steps]));
  return child(node, "data")?.type === "object" ? [[...view, "data"], ...inner] : inner;
}

/** The tables that the text itself holds. */
export function inlineTables(text: string): Node[] {
  const datasets = keysOf(nodeAt(text, ["datasets"])).map((name) => ["datasets", name]);
  return [...dataPaths(text).map((path) => [...path, "values"]), ...datasets].flatMap(
    (path) => nodeAt(text, path) ?? [],
  );
}

/** The text that decides what the chart's table is. */
export function dataText(text: string): string {
  const nodes = [dataPaths(text)[0], ["datasets"]].flatMap((path) => (path && nodeAt(text, path)) ?? []);
  return nodes.map((node) => textOf(text, node)).join();
}

/** A `data` object that holds a whole file. Its text is kept, so that callout reads it as it would read the file. */
export function dataOf(file: { text: string; format: Format }): { values: Printable; format?: Format } {
  const { root, isWhole } = parse(file.text);
  if (file.format.type === "json" && isWhole && root?.type === "array") {
    return { values: new Verbatim(textOf(file.text, root).replace(/\r\n?/g, "\n")) };
  }
  return { format: file.format, values: file.text };
}

/** A new file's format, with what the author chose in the old one: the types of fields, or the part of a topology. */
function formatFor(text: string, old: Node | undefined, format: Format | undefined): Printable | undefined {
  if (old && format?.type === "topojson" && stringOf(child(old, "type")) === "topojson") {
    return new Verbatim(textOf(text, old));
  }
  const parsing = child(old, "parse");
  return parsing ? { ...format, parse: new Verbatim(textOf(text, parsing)) } : format;
}

/** Puts `data` in the place of the outermost view's, and of every other that is written the same. */
export function replaceData(text: string, data: ReturnType<typeof dataOf>): string {
  const paths = dataPaths(text);
  const old = paths[0] && nodeAt(text, paths[0]);
  if (!old) return setMember(text, [], "data", data);

  const format = formatFor(text, child(old, "format"), data.format);
  const bare = (node: Node | undefined): string => (node ? textOf(text, node).replace(/\s/g, "") : "");
  const alike = paths.filter((path) => paths.length === 1 || bare(nodeAt(text, path)) === bare(old));
  const replaced = alike.reduce((result, path) => replace(result, path, { format, values: data.values }), text);

  // A table that nothing names any more would only travel on in downloads and links.
  const name = stringOf(child(old, "name"));
  if (name === undefined || !nodeAt(replaced, ["datasets", name])) return replaced;
  const isOnly = keysOf(nodeAt(replaced, ["datasets"])).length === 1;
  const without = remove(replaced, isOnly ? ["datasets"] : ["datasets", name]);
  return without.includes(name) ? replaced : without;
}

/** The text of a new spec. */
export function specOf(starter: Record<string, Json>, data: Printable): string {
  return `${print({ ...starter, data })}\n`;
}

/** A new spec on the data of another. */
export function specOnDataOf(starter: Record<string, Json>, text: string): string {
  const [data, datasets] = [dataPaths(text)[0], ["datasets"]].map((path) => {
    const node = path && nodeAt(text, path);
    return node && new Verbatim(textOf(text, node));
  });
  return `${print({ ...starter, data, datasets })}\n`;
}

/** Whether a file's text is a spec, and not a table. */
export function isSpec(text: string): boolean {
  const root = parse(text).root;
  const isView = (key: string): boolean => ["object", "array"].includes(child(root, key)?.type ?? "");
  return ["encoding", "spec", ...VIEW_LISTS].some(isView) || (isView("data") && child(root, "mark") !== undefined);
}
