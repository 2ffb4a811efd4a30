// Calls the server that served the page.

import type { Schema } from "../schema/schema";
import { Signal } from "../signal";
import type * as Api from "./types";

/** A request that failed, with the server's account of it. */
export class Refusal extends Error {
  constructor(readonly problem: Api.Problem) {
    super(problem.help ? `${problem.message} (${problem.help})` : problem.message);
  }
}

export const token = new Signal("");
export const needsToken = new Signal(false);

async function call(path: string, body?: BodyInit, signal?: AbortSignal): Promise<Response> {
  const headers = token.value ? { authorization: `Bearer ${token.value}` } : undefined;
  const method = body === undefined ? "GET" : "POST";
  const response = await fetch(path, { method, body, headers, signal }).catch((error: unknown) => {
    throw signal?.aborted ? error : new Refusal({ message: "The server does not answer. Is callout serve running?" });
  });
  if (response.ok) return response;
  if (response.status === 401) needsToken.set(true);
  // A proxy's error is not JSON.
  const failure = (await response.json().catch(() => ({}))) as Partial<Api.Problem> & { error?: string };
  throw new Refusal({ ...failure, message: failure.error ?? `The server answered ${response.status}.` });
}

async function json<T>(path: string, body?: BodyInit, signal?: AbortSignal): Promise<T> {
  return (await (await call(path, body, signal)).json()) as T;
}

/** The spec goes as text, so that the lines in errors are the editor's. */
function request(chart: Api.Chart, more: object): string {
  const { spec, theme, width } = chart;
  return JSON.stringify({ spec, theme, width, adapt: Boolean(chart.adapt) && width !== undefined, ...more });
}

function ask<T>(chart: Api.Chart, question: object, signal?: AbortSignal): Promise<T> {
  return json("editor/ask", request(chart, { question }), signal);
}

type Abort = AbortSignal | undefined;

export const server = {
  picture: (chart: Api.Chart, signal: Abort) => ask<Api.Picture>(chart, { about: "picture" }, signal),
  topics: (chart: Api.Chart, pointer: Api.Pointer, signal: Abort) =>
    ask<Api.Topic[]>(chart, { about: "choices", pointer }, signal),
  slots: (chart: Api.Chart, path: string) => ask<Api.Slot[]>(chart, { about: "slots", path }),
  move: (chart: Api.Chart, drag: Api.Drag) => ask<Api.Move>(chart, { about: "move", ...drag }),
  table: (spec: string, signal: Abort) => ask<Api.Table | null>({ spec }, { about: "table" }, signal),
  plainSpec: (chart: Api.Chart) => ask<string>(chart, { about: "spec" }),
  readFile: (file: File) => json<Api.DataFile>(`editor/file?name=${encodeURIComponent(file.name)}`, file),
  preview: (chart: Api.Chart, signal?: Abort) =>
    json<Api.Report & { svg: string }>("report", request(chart, { picture: true }), signal),
  suggest: (chart: Api.Chart, signal: Abort) =>
    json<Api.Suggestion[]>("suggest", request({ ...chart, adapt: false }, { count: 4 }), signal),
  image: async (chart: Api.Chart, format: string, scale: number) =>
    (await call(`vegalite/${format}`, request(chart, { scale }))).blob(),
  themes: () => json<string[]>("themes"),
  examples: () => json<Record<string, string>>("editor/examples.json"),
  schemas: () => Promise.all([json<Schema>("editor/schema.json"), json<Schema>("editor/vega-lite.json")]),
};

/** A kind of request of which only the latest counts. */
export class Latest {
  private controller = new AbortController();

  cancel(): void {
    this.controller.abort();
  }

  /** Waits `pause` milliseconds, and runs `work`. It gives nothing if a later run or `cancel` has come meanwhile. */
  async run<T>(pause: number, work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    this.cancel();
    const { signal } = (this.controller = new AbortController());
    await new Promise((resume) => setTimeout(resume, pause));
    try {
      signal.throwIfAborted();
      const result = await work(signal);
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    }
  }
}

export function problemOf(error: unknown): Api.Problem {
  return error instanceof Refusal ? error.problem : { message: error instanceof Error ? error.message : String(error) };
}
