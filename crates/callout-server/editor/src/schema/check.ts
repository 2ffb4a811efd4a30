// Holds a spec to callout's schema. The renderer stops at a spec's first error, and this finds the others.

import { child, endOf, keyOf, valueOf, type Node } from "../json/tree";
import { member, type Schema, type Schemas } from "./schema";

export interface Breach {
  from: number;
  to: number;
  message: string;
}

const MOST_LISTED = 12;

export function check(schemas: Schemas, node: Node, schema: Schema = schemas.spec): Breach[] {
  const parts = [...(schema.$ref ? [schemas.resolve(schema.$ref)] : []), ...(schema.allOf ?? [])];
  const union = schema.anyOf ?? schema.oneOf;
  return [
    ...parts.flatMap((part) => check(schemas, node, part)),
    ...(union ? checkUnion(schemas, node, union) : []),
    ...checkOwn(schemas, node, schema),
  ];
}

/** A value that fits no form is held to the one that it comes nearest. */
function checkUnion(schemas: Schemas, node: Node, union: Schema[]): Breach[] {
  if (union.some((form) => Object.keys(form).length === 0)) return [];
  const all = schemas.expand(union).filter((form) => !(form.$ref ?? form.anyOf ?? form.oneOf));
  const forms = schemas.fitting(
    all.filter((form) => hasType(node, form)),
    node,
  );
  const results = forms.map((form) => check(schemas, node, form)).sort((a, b) => a.length - b.length);
  if (results[0]?.length === 0) return [];
  if (forms.length === 0) return [at(node, `expected ${typesOf(all)}`)];
  if (node.type !== "object" && node.type !== "array") return [at(node, oneOf(schemas, forms))];

  const tag = child(node, "type");
  const tags = forms.flatMap((form) => member(form, "type") ?? []);
  const isUnknown = tag && tags.length > 1 && tags.every((form) => check(schemas, tag, form).length > 0);
  return isUnknown ? [at(tag, oneOf(schemas, tags))] : (results[0] ?? []);
}

function checkOwn(schemas: Schemas, node: Node, schema: Schema): Breach[] {
  if (!hasType(node, schema)) return [at(node, `expected ${typesOf([schema])}`)];
  const listed = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (listed && !listed.includes(valueOf(node) ?? null)) return [at(node, oneOf(schemas, [schema]))];
  const { items } = schema;
  if (node.type === "array" && items) return (node.children ?? []).flatMap((item) => check(schemas, item, items));
  if (node.type !== "object") return [];

  const missing = (schema.required ?? []).filter((key) => !child(node, key));
  const ofMembers = (node.children ?? []).flatMap((entry) => {
    const [key, value] = entry.children ?? [];
    const own = member(schema, keyOf(entry));
    if (own && value) return check(schemas, value, own);
    return !own && key && schema.additionalProperties === false ? [at(key, `unknown key "${keyOf(entry)}"`)] : [];
  });
  return [...missing.map((key) => at(node, `"${key}" is missing`)), ...ofMembers];
}

function hasType(node: Node, schema: Schema): boolean {
  const fits = (type: string): boolean => type === node.type || (type === "integer" && Number.isInteger(node.value));
  return schema.type === undefined || [schema.type].flat().some(fits);
}

function typesOf(forms: Schema[]): string {
  const types = new Set(forms.flatMap((form) => form.type ?? []).filter((type) => type !== "null"));
  return [...types].map((type) => `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`).join(" or ");
}

function oneOf(schemas: Schemas, forms: Schema[]): string {
  const values = schemas.listed(forms).map((value) => JSON.stringify(value));
  return `expected one of ${values.slice(0, MOST_LISTED).join(", ")}${values.length > MOST_LISTED ? " and more" : ""}`;
}

/** Of an object or a list, only its opening bracket is marked. */
function at(node: Node, message: string): Breach {
  return { from: node.offset, to: node.children ? node.offset + 1 : endOf(node), message };
}
