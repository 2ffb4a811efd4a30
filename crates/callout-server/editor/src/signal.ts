// A value that tells its watchers when it changes.

export class Signal<T> {
  private readonly watchers: (() => void)[] = [];

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (value === this.current) return;
    this.current = value;
    for (const watcher of this.watchers) watcher();
  }

  watch(watcher: () => void): void {
    this.watchers.push(watcher);
  }
}

/** Runs `watcher` now, and whenever one of `signals` changes. */
export function watchAll(signals: Pick<Signal<unknown>, "watch">[], watcher: () => void): void {
  for (const signal of signals) signal.watch(watcher);
  watcher();
}
