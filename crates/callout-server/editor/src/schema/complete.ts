// What can be typed at a place in a spec.

import { getLocation } from "jsonc-parser";
import { keysOf, nodeAt, parse, type Json, type Path } from "../json/tree";
import type { Schema, Schemas } from "./schema";

export interface Offer {
  /** A key, or a value. */
  value: Json;
  description?: string;
}

export interface Offers {
  areKeys: boolean;
  offers: Offer[];
}

const NAMES_FIELDS = ["field", "groupby"];

/** `fields` are the columns of the chart's data. */
export function offersAt(schemas: Schemas, text: string, offset: number, fields: string[]): Offers {
  const { path, isAtPropertyKey } = getLocation(text, offset);
  const root = parse(text).root;
  if (isAtPropertyKey) {
    const taken = keysOf(nodeAt(text, path.slice(0, -1))).filter((key) => key !== path.at(-1));
    return { areKeys: true, offers: keys(schemas, schemas.at(root, path.slice(0, -1)), taken) };
  }
  return { areKeys: false, offers: values(schemas, schemas.at(root, path), path, fields) };
}

function keys(schemas: Schemas, forms: Schema[], taken: string[]): Offer[] {
  const offers = new Map<string, Offer>();
  for (const [key, schema] of forms.flatMap((form) => Object.entries(form.properties ?? {}))) {
    if (taken.includes(key) || offers.get(key)?.description) continue;
    offers.set(key, { value: key, description: schemas.expand([schema]).find((it) => it.description)?.description });
  }
  return [...offers.values()];
}

function values(schemas: Schemas, forms: Schema[], path: Path, fields: string[]): Offer[] {
  const key = path.findLast((step) => typeof step === "string") ?? "";
  if (NAMES_FIELDS.includes(key)) return fields.map((value) => ({ value, description: "A column of the data" }));
  const booleans = forms.some((form) => [form.type].flat().includes("boolean")) ? [true, false] : [];
  const examples = forms.flatMap((form) => form.examples ?? []);
  return [...new Set([...schemas.listed(forms), ...booleans, ...examples])].map((value) => ({
    value,
    description: forms.find((form) => form.const === value)?.description,
  }));
}
