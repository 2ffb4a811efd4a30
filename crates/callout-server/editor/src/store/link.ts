// A chart in the fragment of a link, which the browser sends to no server.

import type { Chart } from "../server/types";

const PREFIX = "#chart=";
/** What browsers take in an address. */
const LONGEST_LINK = 2_000_000;
/** A short link must not unpack to more than the server would read. */
const MOST_BYTES = 64 << 20;

export interface Linked extends Chart {
  name: string;
}

export async function fragmentOf(chart: Linked): Promise<string> {
  const packed = new Blob([JSON.stringify(chart)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_LINK) throw new Error("This chart's data is too large for a link. Download its spec.");
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The chart in a fragment, if it has one. */
export async function chartIn(fragment: string): Promise<Linked | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
    const unpacked = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(atMost(MOST_BYTES));
    const { spec, name, theme, width, adapt } = (await new Response(unpacked).json()) as Record<string, unknown>;
    if (typeof spec !== "string") throw new Error("it has no spec");
    return {
      spec,
      name: typeof name === "string" ? name : "Linked chart",
      theme: typeof theme === "string" ? theme : undefined,
      width: typeof width === "number" ? width : undefined,
      adapt: adapt === true,
    };
  } catch (cause) {
    throw new Error("The link's chart cannot be read. It may have been cut short.", { cause });
  }
}

function atMost(bytes: number): TransformStream<Uint8Array, Uint8Array> {
  let left = bytes;
  return new TransformStream({
    transform: (chunk, next) => ((left -= chunk.length) < 0 ? next.error(new Error("too large")) : next.enqueue(chunk)),
  });
}
