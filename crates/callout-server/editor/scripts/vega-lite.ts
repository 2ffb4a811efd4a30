// Shortens Vega-Lite's schema to what completion needs, which is a small part of its size.

import { readFileSync } from "node:fs";
import type { Schema } from "../src/schema/schema";

export function vegaLiteSchema(): string {
  const path = "node_modules/vega-lite/build/vega-lite-schema.json";
  const whole = JSON.parse(readFileSync(path, "utf8")) as { definitions: Record<string, Schema> };
  const definitions: Record<string, Schema> = {};
  const names = new Map<string, string>();

  // Most properties stand in many definitions, so each is written once.
  function shared(schema: Schema): Schema {
    const text = JSON.stringify(schema);
    const name = names.get(text) ?? String(names.size);
    names.set(text, name);
    definitions[name] = schema;
    return { $ref: `#/definitions/${name}` };
  }

  function shortened(schema: Schema): Schema {
    const { $ref, type, anyOf, items, properties, description } = schema;
    const members = Object.entries(properties ?? {}).map(([key, member]) => [key, shared(shortened(member))] as const);
    return {
      $ref,
      type,
      const: schema.const,
      enum: schema.enum,
      anyOf: anyOf?.map(shortened),
      items: items && shortened(items),
      properties: properties && Object.fromEntries(members),
      description: description && firstSentence(description),
    };
  }

  for (const [name, schema] of Object.entries(whole.definitions)) definitions[name] = shortened(schema);
  return JSON.stringify({ definitions });
}

function firstSentence(markdown: string): string {
  const plain = markdown.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replace(/`|__|\*\*/g, "");
  return plain.split(/(?<!e\.g\.|i\.e\.)(?<=\.)\s|\n/)[0] ?? "";
}
