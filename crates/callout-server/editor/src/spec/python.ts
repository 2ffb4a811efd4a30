// Writes a spec as a Python program, in the layout and with the comments that the user gave it.

import { tokens } from "../json/tree";
import type { Settings } from "../server/types";

const WORDS = new Map([
  ["true", "True"],
  ["false", "False"],
  ["null", "None"],
  ["NaN", 'float("nan")'],
  ["Infinity", 'float("inf")'],
]);

export function asPython(text: string, settings: Settings, file: string): string {
  const { theme, width, adapt } = settings;
  const keywords = [
    ...(theme === undefined ? [] : [`theme=${JSON.stringify(theme)}`]),
    ...(width === undefined ? [] : [`width=${width}`]),
    ...(adapt && width !== undefined ? ["adapt=True"] : []),
    "scale=2",
  ];
  const literal = [...tokens(text)].map((token) => translated(token.text)).join("");
  // A comment before the spec cannot stand between the name and its value.
  const [, remarks = "", spec = ""] = /^((?:\s*#.*\n)*)\s*([^]*)$/.exec(literal.trim()) ?? [];
  const drawing = `callout.draw(spec, ${keywords.join(", ")}).save(${JSON.stringify(file)})`;
  return `import callout\n\n${remarks}spec = ${spec}\n\n${drawing}\n`;
}

function translated(token: string): string {
  if (token.startsWith("//")) return `#${token.slice(2)}`;
  if (token.startsWith("/*")) return `${token.slice(2, -2).trim().replace(/^/gm, "# ")}\n`;
  if (token.startsWith("```")) return "";
  // Python knows neither "\/" nor pairs of surrogates.
  if (token.startsWith('"')) return JSON.stringify(JSON.parse(token));
  return WORDS.get(token) ?? token;
}
