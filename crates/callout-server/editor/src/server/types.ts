// The server's answers. They mirror callout::editor, callout_annotate::pointing and the report.

import type { Json } from "../json/tree";

export type Point = [x: number, y: number];
export type Box = [x: number, y: number, width: number, height: number];

/** How the chart is shown, apart from its spec. */
export interface Settings {
  theme?: string;
  width?: number;
  adapt?: boolean;
}

/** All that decides a picture. */
export interface Chart extends Settings {
  spec: string;
}

/** The page makes places and ranges, and passes the other kinds back as it got them. */
export type Pointer =
  | { kind: "place"; at: Point }
  | { kind: "range"; from: Point; to: Point }
  | { kind: "mark" | "stack" | "series" | "legend-entry" | "tick" };

export type Shape = { kind: "disc"; center: Point; radius: number } | { kind: "polygon" | "line"; points: Point[] };

export interface Thing {
  pointer: Pointer;
  name: string;
  shape: Shape;
  anchor: Point;
  track: number;
  salient: boolean;
}

export interface Problem {
  message: string;
  origin?: string;
  path?: string;
  line?: number;
  column?: number;
  help?: string;
}

export interface Entry {
  path: string;
  status: string;
  reason?: string;
  text?: string;
  textBox?: Box;
  targetBox?: Box;
}

export interface Fault {
  kind: string;
  box: Box;
  message: string;
}

export interface Report {
  width: number;
  height: number;
  annotations: Entry[];
  faults: Fault[];
}

export interface Rules {
  name?: string;
  transformations: Json[];
}

export interface Picture {
  svg: string;
  report: Report;
  /** For an annotation's path in the report, its path in the spec. It has none if a rule made it. */
  sources: Record<string, string | undefined>;
  /** By an annotation's path in the report. It has the words that a rule has moved under the chart. */
  descriptions: Record<string, string | undefined>;
  rules: Rules[];
  warnings: Problem[];
  /** Where the coordinates of things, pointers and shapes start in the image. */
  origin: Point;
  things: Thing[];
}

export interface Choice {
  label: string;
  words: string[];
  instances: number;
  needsWords: boolean;
  annotation: Json;
}

export interface Topic {
  title: string;
  detail: string;
  shapes: Shape[];
  view: string;
  choices: Choice[];
}

export interface Suggestion {
  kind: string;
  text?: string;
  view?: string;
  annotation: Json;
}

export interface Slot {
  slot: string;
  words: string;
}

export interface Drag {
  path: string;
  instance: number;
  by: Point;
  /** How many pixels from there a simpler place may lie. */
  slack: number;
  /** Whether the other labels of its annotation are to stay. */
  alone: boolean;
}

export interface Move {
  text: Record<string, Json>;
  connector: boolean;
  words: string;
  /** Set if the label leaves its annotation. The other changes are then to the new one. */
  split: { key: string; rest: string; annotation: Json } | null;
}

export interface Table {
  columns: { name: string; kind: "number" | "year" | "date" | "text" }[];
  rows: string[][];
  count: number;
  starters: { name: string; spec: Record<string, Json> }[];
}

/** A `data`'s `format`. */
export type Format = { type: string; property?: string; feature?: string };

/** A file's text, with its table or with the reason that it has none. */
export type DataFile = { text: string; format: Format; warnings: string[] } & (
  { table: Table } | { table?: undefined; error: Problem }
);
