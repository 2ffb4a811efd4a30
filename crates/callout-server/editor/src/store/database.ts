// The user's charts in the browser's IndexedDB, which unlike localStorage has room for their data.

import type { Settings } from "../server/types";

/** What the list of charts shows. */
export interface Listing {
  id: string;
  name: string;
  /** When it was last saved, in milliseconds since 1970. */
  saved: number;
}

export interface Content {
  /** The text with its history. */
  source: object;
  settings: Settings;
}

let opened: Promise<IDBDatabase> | undefined;

function result<T>(request: IDBRequest): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as T);
    request.onerror = () => reject(request.error ?? new Error("the browser's storage failed"));
  });
}

function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("callout", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("listings", { keyPath: "id" });
    request.result.createObjectStore("contents");
  };
  return result(request);
}

/** Runs `work` as one transaction, and waits until that is stored. */
async function transact<T>(
  mode: IDBTransactionMode,
  work: (listings: IDBObjectStore, contents: IDBObjectStore) => T | Promise<T>,
): Promise<T> {
  const transaction = (await (opened ??= open())).transaction(["listings", "contents"], mode);
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("the browser's storage failed"));
  });
  const [value] = await Promise.all([
    work(transaction.objectStore("listings"), transaction.objectStore("contents")),
    done,
  ]);
  return value;
}

/** The latest first. */
export async function list(): Promise<Listing[]> {
  const all = await transact("readonly", (listings) => result<Listing[]>(listings.getAll()));
  return all.sort((a, b) => b.saved - a.saved);
}

export function read(id: string): Promise<Content | undefined> {
  return transact("readonly", (_, contents) => result<Content | undefined>(contents.get(id)));
}

/** Saves a chart, unless another tab has saved it since `known`. Gives whether it did. */
export function write(listing: Listing, content: Content, known: number): Promise<boolean> {
  return transact("readwrite", async (listings, contents) => {
    const stored = await result<Listing | undefined>(listings.get(listing.id));
    if (stored && stored.saved !== known) return false;
    listings.put(listing);
    contents.put(content, listing.id);
    return true;
  });
}

export function erase(id: string): Promise<void> {
  return transact("readwrite", (listings, contents) => {
    listings.delete(id);
    contents.delete(id);
  });
}
