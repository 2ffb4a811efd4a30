// Which chart is open. Each change is saved, and opening another never replaces it.

import type { Settings } from "../server/types";
import type { Session } from "../session";
import { Signal } from "../signal";
import { tell, warn } from "../toast";
import * as database from "./database";
import type { Listing } from "./database";

/** Under this key a tab remembers its own chart, so that two tabs can have two. */
const OPEN_CHART = "callout.chart";

export class Charts {
  readonly name = new Signal("");
  readonly state = new Signal<"untouched" | "saving" | "saved" | "unsaved">("untouched");
  id = "";
  private lastSaved = 0;
  private isOpening = false;
  private isChanged = false;
  private saving: Promise<void> = Promise.resolve();

  constructor(private readonly session: Session) {
    for (const part of [session.source.text, session.settings, this.name]) part.watch(() => this.save());
    addEventListener("beforeunload", (event) => {
      if (this.state.value === "saving" || this.state.value === "unsaved") event.preventDefault();
    });
  }

  /** Opens this tab's chart again, or else the latest. Gives whether there is one. */
  async resume(): Promise<boolean> {
    try {
      const all = await database.list();
      const listing = all.find(({ id }) => id === sessionStorage.getItem(OPEN_CHART)) ?? all[0];
      if (listing) await this.open(listing);
      return listing !== undefined;
    } catch {
      // The first save will tell the user that the browser keeps nothing.
      return false;
    }
  }

  async open(listing: Listing): Promise<void> {
    if (!(await this.mayLeave())) return;
    const content = await database.read(listing.id);
    if (!content) throw new Error(`"${listing.name}" has been deleted.`);
    this.show(listing, content.source, content.settings);
    this.state.set("saved");
    sessionStorage.setItem(OPEN_CHART, this.id);
  }

  /** Opens a new chart. An example joins the user's own charts only once they change it. */
  async create(name: string, text: string, settings: Settings = {}, isExample = false): Promise<void> {
    if (!(await this.mayLeave())) return;
    this.show({ id: newId(), name, saved: 0 }, text, settings);
    this.state.set("untouched");
    if (!isExample) this.save();
    await this.saving;
  }

  /** Deletes a chart that is not open, and offers it back. */
  async erase(listing: Listing): Promise<void> {
    const content = await database.read(listing.id);
    await database.erase(listing.id);
    if (!content) return;
    const restore = (): void => void database.write(listing, content, listing.saved).catch(() => warn("It is lost."));
    tell(`Deleted "${listing.name}".`, { label: "Undo", run: restore });
  }

  private async mayLeave(): Promise<boolean> {
    await this.saving;
    return this.state.value !== "unsaved" || confirm(`"${this.name.value}" could not be saved. Leave it anyway?`);
  }

  private show(listing: Listing, source: string | object, settings: Settings): void {
    this.isOpening = true;
    this.id = listing.id;
    this.lastSaved = listing.saved;
    this.session.drawn.set(undefined);
    this.session.source.open(source);
    this.session.settings.set({ ...settings });
    this.name.set(listing.name);
    this.isOpening = false;
  }

  private save(): void {
    if (this.isOpening) return;
    this.isChanged = true;
    if (this.state.value === "saving") return;
    this.state.set("saving");
    this.saving = this.writeChanges().then(
      () => this.state.set("saved"),
      (error: unknown) => {
        this.state.set("unsaved");
        warn(`This browser could not save the chart, so download its spec before you leave. ${String(error)}`);
      },
    );
  }

  private async writeChanges(): Promise<void> {
    while (this.isChanged) {
      this.isChanged = false;
      const listing = { id: this.id, name: this.name.value, saved: Math.max(Date.now(), this.lastSaved + 1) };
      const content = { source: this.session.source.save(), settings: this.session.settings.value };
      if (await database.write(listing, content, this.lastSaved)) {
        this.lastSaved = listing.saved;
        sessionStorage.setItem(OPEN_CHART, this.id);
      } else {
        this.id = newId();
        this.name.set(`${listing.name} (copy)`);
        tell("Another tab has changed this chart, so your changes are in a copy.");
      }
    }
  }
}

/** `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
