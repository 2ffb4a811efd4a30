// Tells the user what has just happened, or failed.

import { button, byId, capitalized, fill, span } from "./dom";

const MILLISECONDS_SHOWN = 7000;
let timer: number | undefined;

/** Gives a way to take the message down early, which does nothing once another has replaced it. */
export function tell(message: string, action?: { label: string; run: () => void }): () => void {
  show("", message, action);
  const own = window.setTimeout(hush, MILLISECONDS_SHOWN);
  timer = own;
  return () => void (timer === own && hush());
}

/** It stays until the user has dismissed it. */
export function warn(message: string): void {
  show("failed", capitalized(message), { label: "Close", run: hush });
}

export function hush(): void {
  fill(byId("toast"), []);
}

function show(className: string, message: string, action?: { label: string; run: () => void }): void {
  clearTimeout(timer);
  timer = undefined;
  const act = (): void => {
    hush();
    action?.run();
  };
  byId("toast").className = className;
  fill(byId("toast"), [span("", message), action && button("", act, action.label)]);
}

/** Runs something that the user asked for, and tells them if it fails. */
export function attempt(work: () => unknown): void {
  const run = async (): Promise<unknown> => await work();
  run().catch((error: unknown) => warn(error instanceof Error ? error.message : String(error)));
}
