// Gives problems their places in the text.

import type { Diagnostic } from "@codemirror/lint";
import { endOf, nodeAt, parse, pathOf } from "../json/tree";
import { check } from "../schema/check";
import type { Schemas } from "../schema/schema";
import type { Problem } from "../server/types";

export interface Finding {
  severity: "error" | "warning";
  message: string;
  /** None if it is about no place in the text. */
  range?: { from: number; to: number };
}

export function findingOf(text: string, problem: Problem, severity: Finding["severity"]): Finding {
  const message = problem.help ? `${problem.message}; ${problem.help}` : problem.message;
  return { severity, message, range: problem.origin === "spec" || problem.line ? rangeOf(text, problem) : undefined };
}

function rangeOf(text: string, { path, line, column = 1 }: Problem): Finding["range"] {
  const node = path ? nodeAt(text, pathOf(path)) : undefined;
  if (node) {
    // Underlining a whole table or view would hide all else.
    const from = node.parent?.type === "property" ? node.parent.offset : node.offset;
    const isLong = node.length > 120 || text.slice(from, endOf(node)).includes("\n");
    return { from, to: isLong ? node.offset + 1 : endOf(node) };
  }
  if (line === undefined) return undefined;
  const lines = text.split("\n", line);
  const start = lines.slice(0, -1).reduce((offset, earlier) => offset + earlier.length + 1, 0);
  const from = Math.min(start + column - 1, text.length);
  return { from, to: Math.min(from + 1, text.length) };
}

/** What the schema finds in a spec that the renderer has refused, apart from the error that it gave. */
export function furtherFindings(schemas: Schemas, text: string, known: Finding): Finding[] {
  const { root, isWhole } = parse(text);
  const breaches = root && isWhole ? check(schemas, root) : [];
  return breaches
    .filter(({ from, to }) => !known.range || to < known.range.from || from > known.range.to)
    .map(({ message, ...range }) => ({ severity: "error", message, range }));
}

export function diagnosticsOf(findings: Finding[]): Diagnostic[] {
  return findings.flatMap(({ severity, message, range }) => (range ? { severity, message, ...range } : []));
}
