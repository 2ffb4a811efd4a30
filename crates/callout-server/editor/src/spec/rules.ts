// Writes responsive rules into a spec's text.

import { append, setMember } from "../json/edits";
import { nodeAt, type Json } from "../json/tree";

/** Adds an entry to `responsive` that holds up to a width. */
export function addRules(text: string, maxWidth: number, transformations: Json[]): string {
  const hasList = nodeAt(text, ["responsive"])?.type === "array";
  const listed = hasList ? text : setMember(text, [], "responsive", [], ["annotations", "encoding"]);
  return append(listed, ["responsive"], { metadata: { maxWidth }, transformations });
}
