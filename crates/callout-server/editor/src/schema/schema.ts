// Finds what a JSON Schema allows at a place in a spec.

import { child, stringOf, type Json, type Node, type Path } from "../json/tree";

/** The keywords that callout's schema and Vega-Lite's use. */
export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  definitions?: Record<string, Schema>;
  type?: string | string[];
  const?: Json;
  enum?: Json[];
  examples?: Json[];
  description?: string;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  else?: Schema;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: boolean | Schema;
  required?: string[];
}

export class Schemas {
  /** callout's schema also takes rule files, and has that of a spec as its `else`. */
  readonly spec: Schema;

  constructor(
    private readonly callout: Schema,
    private readonly vegaLite: Schema = {},
  ) {
    this.spec = callout.else ?? callout;
  }

  resolve(reference: string): Schema {
    const [, list, name = ""] = /^#\/([^/]+)\/(.*)$/.exec(reference) ?? [];
    // The only reference to another document is that to Vega-Lite's.
    if (list === undefined) return this.vegaLite.definitions?.TopLevelSpec ?? {};
    const definitions = list === "$defs" ? this.callout.$defs : this.vegaLite.definitions;
    return definitions?.[decodeURIComponent(name)] ?? {};
  }

  /** A schema, and all that it refers to or is a union of. */
  expand(schemas: Schema[]): Schema[] {
    const all = new Set(schemas);
    // A set's loop also visits what is added on the way.
    for (const { $ref, anyOf = [], oneOf = [], allOf = [] } of all) {
      for (const part of [...($ref ? [this.resolve($ref)] : []), ...anyOf, ...oneOf, ...allOf]) all.add(part);
    }
    return [...all];
  }

  /** The values that some schemas list. */
  listed(schemas: Schema[]): Json[] {
    return [
      ...new Set(
        this.expand(schemas).flatMap((schema) => schema.enum ?? (schema.const === undefined ? [] : [schema.const])),
      ),
    ];
  }

  /** Of the forms that an object may take, those that its `type` names. All of them, if it names none. */
  fitting(forms: Schema[], node: Node | undefined): Schema[] {
    const tag = stringOf(child(node, "type"));
    const tags = (form: Schema): Json[] => this.listed(form.properties?.type ? [form.properties.type] : []);
    const named = forms.filter((form) => tag !== undefined && tags(form).includes(tag));
    return named.length > 0 ? forms.filter((form) => named.includes(form) || tags(form).length === 0) : forms;
  }

  /** The forms that the value at `path` may take. */
  at(root: Node | undefined, path: Path): Schema[] {
    let forms = this.expand([this.spec]);
    let node = root;
    for (const step of path) {
      // A `type` may be changed to any other.
      const open = step === "type" ? forms : this.fitting(forms, node);
      forms = this.expand(open.flatMap((form) => (typeof step === "number" ? form.items : member(form, step)) ?? []));
      node = child(node, step);
    }
    return this.fitting(forms, node);
  }
}

export function member(schema: Schema, key: string): Schema | undefined {
  return schema.properties && Object.hasOwn(schema.properties, key) ? schema.properties[key] : undefined;
}
