// Reads a spec's text into nodes that know their places in it.

import { createScanner, getNodeValue, parseTree, type Node, type ParseError } from "jsonc-parser";

export type { Node };
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Path = (string | number)[];

export interface Token {
  text: string;
  from: number;
  to: number;
}

export interface Tree {
  root: Node | undefined;
  /** Whether the whole text was understood. The nodes of a faulty text are a guess, and must not guide an edit. */
  isWhole: boolean;
}

/** Many parts of the page ask about the same text in turn. */
let last: { text: string; tree: Tree } | undefined;

/** Reads JSON with what callout allows beyond it: comments, trailing commas, Python's NaN and a Markdown fence. */
export function parse(text: string): Tree {
  if (last?.text !== text) {
    const strict = read(text);
    last = { text, tree: strict.isWhole ? strict : read(masked(text)) };
  }
  return last.tree;
}

function read(text: string): Tree {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  return { root, isWhole: errors.length === 0 };
}

/** The text with JSON of the same length in place of what the parser does not know. */
function masked(text: string): string {
  const mask = ({ text }: Token): string => {
    if (text === "NaN" || text === "Infinity") return "1".repeat(text.length);
    return text.startsWith("```") ? " ".repeat(text.length) : text;
  };
  return [...tokens(text)].map(mask).join("");
}

/** The tokens of a stretch of text, with its comments, spaces and line breaks. */
export function* tokens(text: string, from = 0, to = text.length): Generator<Token> {
  const scanner = createScanner(text);
  scanner.setPosition(from);
  while (scanner.getPosition() < to) {
    const start = scanner.getPosition();
    scanner.scan();
    yield { text: text.slice(start, scanner.getPosition()), from: start, to: scanner.getPosition() };
  }
}

/** The steps of a JSON Pointer. */
export function pathOf(pointer: string): Path {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** A member's value or an item. Of two members with one key it is the last, as in callout. */
export function child(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.type === "array") return node.children?.[Number(step)];
  if (node?.type !== "object") return undefined;
  return node.children?.findLast((member) => keyOf(member) === String(step))?.children?.[1];
}

export function nodeAt(text: string, path: Path): Node | undefined {
  return path.reduce(child, parse(text).root);
}

export function keyOf(member: Node): string {
  return String(member.children?.[0]?.value);
}

export function keysOf(node: Node | undefined): string[] {
  return node?.type === "object" ? (node.children ?? []).map(keyOf) : [];
}

export function valueOf(node: Node | undefined): Json | undefined {
  return node && (getNodeValue(node) as Json);
}

export function stringOf(node: Node | undefined): string | undefined {
  return node?.type === "string" ? String(node.value) : undefined;
}

export function endOf(node: Node): number {
  return node.offset + node.length;
}

export function textOf(text: string, node: Node): string {
  return text.slice(node.offset, endOf(node));
}
