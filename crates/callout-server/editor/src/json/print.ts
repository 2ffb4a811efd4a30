// Writes JSON as people do: whatever fits on a line takes one.

/** JSON text that is to be written as it is. */
export class Verbatim {
  constructor(readonly text: string) {}
}

export type Printable =
  null | boolean | number | string | Verbatim | Printable[] | { [key: string]: Printable | undefined };

/** Where a value will stand. */
export interface Layout {
  /** The spaces that start its line. */
  indent: string;
  /** What each level adds to them. */
  step: string;
  /** How many characters stand between them and the value. */
  lead: number;
}

const LINE_WIDTH = 60;

export function print(value: Printable, layout: Layout = { indent: "", step: "  ", lead: 0 }): string {
  const short = inline(value);
  const fits = layout.indent.length + layout.lead + short.length <= LINE_WIDTH && !short.includes("\n");
  if (fits || !isContainer(value)) return short;
  const indent = layout.indent + layout.step;
  const lines = entries(value).map(
    ({ label, member }) => indent + label + print(member, { ...layout, indent, lead: label.length }),
  );
  return bracketed(value, `\n${lines.join(",\n")}\n${layout.indent}`);
}

export function inline(value: Printable): string {
  if (value instanceof Verbatim) return value.text;
  if (!isContainer(value)) return JSON.stringify(value);
  const members = entries(value).map(({ label, member }) => label + inline(member));
  return bracketed(value, members.join(", "));
}

export function labelOf(key: string): string {
  return `${JSON.stringify(key)}: `;
}

type Container = Printable[] | { [key: string]: Printable | undefined };

function isContainer(value: Printable): value is Container {
  return typeof value === "object" && value !== null && !(value instanceof Verbatim);
}

function entries(value: Container): { label: string; member: Printable }[] {
  if (Array.isArray(value)) return value.map((member) => ({ label: "", member }));
  return Object.entries(value).flatMap(([key, member]) =>
    member === undefined ? [] : { label: labelOf(key), member },
  );
}

function bracketed(value: Container, inner: string): string {
  return Array.isArray(value) ? `[${inner}]` : `{${inner}}`;
}
