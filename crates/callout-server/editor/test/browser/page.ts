// Drives the editor in headless Chromium, as a user would.
// CALLOUT is the command to test, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { after, afterEach } from "node:test";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";

const CALLOUT = process.env.CALLOUT ?? "../../../target/debug/callout";

export async function serve(...flags: string[]) {
  const server = spawn(CALLOUT, ["serve", "--port", "0", "--no-system-fonts", ...flags], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.on("exit", () => server.kill());
  const [line] = await once(createInterface(server.stderr), "line");
  return { url: JSON.parse(line).url as string, stop: () => server.kill() };
}

/** What the command draws of a spec. */
export function render(spec: Buffer | string, ...flags: string[]) {
  return execFileSync(CALLOUT, ["render", "-", "-o", "-", "--no-system-fonts", ...flags], { input: spec });
}

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath, args });
}

/** Starts a server and a browser for a file's tests. Gives a way to open the editor, on an example if one is named. */
export async function editors() {
  const server = await serve();
  const browser = await launch();
  const opened: Editor[] = [];
  after(() => browser.close().finally(server.stop));
  afterEach(async () => {
    const used = opened.splice(0);
    await Promise.all(used.map((editor) => editor.page.context().close()));
    assert.deepEqual(
      used.flatMap((editor) => editor.mishaps),
      [],
    );
  });
  return async (example?: string, options?: BrowserContextOptions) => {
    const editor = await Editor.open(browser, server.url, options);
    opened.push(editor);
    if (example) await editor.menu("Charts", example);
    await editor.settled();
    return editor;
  };
}

export class Editor {
  /** Scripts that failed, and requests to any other host. */
  readonly mishaps: string[] = [];
  private picture;

  private constructor(
    readonly page: Page,
    url: string,
  ) {
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => this.mishaps.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security") && this.mishaps.push(message.text()));
    page.on("request", (request) => request.url().includes(new URL(url).origin) || this.mishaps.push(request.url()));
    page.on("response", async (response) => {
      const isPicture = response.ok() && response.request().postData()?.includes('"about":"picture"');
      if (isPicture) this.picture = response.json().catch(() => undefined);
    });
  }

  /** In a browser profile of its own. */
  static async open(browser: Browser, url: string, options: BrowserContextOptions = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: { width: 1360, height: 780 }, permissions, ...options });
    return Editor.inTab(await context.newPage(), url);
  }

  static async inTab(page: Page, url: string) {
    const editor = new Editor(page, url);
    await page.goto(url);
    await editor.settled();
    return editor;
  }

  async settled() {
    await this.page.locator('#frame[aria-busy="false"]').waitFor({ state: "attached" });
    await this.page.locator("#saved", { hasNotText: "Saving" }).waitFor({ state: "attached" });
  }

  async reload() {
    await this.settled();
    await this.page.reload();
    await this.settled();
  }

  /** A text of the picture, once it is there. */
  async shows(words: string) {
    await this.page.locator("#frame:not(.previewing) #picture text", { hasText: words }).first().waitFor();
    await this.settled();
  }

  /** Where on the page the thing of that name is. */
  async where(name: string | RegExp) {
    await this.settled();
    const { things, origin, report } = await this.picture;
    const thing = things.find((thing) => (typeof name === "string" ? thing.name === name : name.test(thing.name)));
    if (!thing) throw new Error(`no ${name} among ${things.map((thing) => thing.name).join("; ")}`);
    const frame = await this.page.locator("#picture").boundingBox();
    const scale = frame.width / report.width;
    return { x: frame.x + (thing.anchor[0] + origin[0]) * scale, y: frame.y + (thing.anchor[1] + origin[1]) * scale };
  }

  async click(name: string | RegExp, dx = 0, dy = 0) {
    const { x, y } = await this.where(name);
    await this.page.mouse.click(x + dx, y + dy);
    await this.page.locator("#topics section").first().waitFor();
  }

  async drag(from: { x: number; y: number }, to: { x: number; y: number }) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  choice(label: string) {
    return this.page.locator("#topics .offer", { hasText: label }).first();
  }

  note(words: string) {
    return this.page.locator(".handle", { hasText: words }).first();
  }

  async middleOf(words: string) {
    const { x, y, width, height } = await this.note(words).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Drags a note, and waits for what the editor makes of it. */
  async dragNote(words: string, to: { x: number; y: number }) {
    await this.drag(await this.middleOf(words), to);
    await this.page.locator(".handle.moving").waitFor({ state: "detached" });
    await this.settled();
  }

  async drop(name: string, content: string | Buffer, type = "") {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes, type]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
        return transfer;
      },
      [name, [...Buffer.from(content)], type] as const,
    );
    await this.page.dispatchEvent("main", "dragover", { dataTransfer });
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }

  async menu(menu: "Charts" | "Export", item: string | RegExp) {
    await this.page.getByRole("button", { name: menu, exact: true }).click();
    await this.page.locator(":popover-open .row:visible", { hasText: item }).first().click();
  }

  async download(item: string | RegExp) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.menu("Export", item)]);
    return readFile(await download.path());
  }

  async copy(item: string) {
    await this.menu("Export", item);
    await this.page.locator("#toast", { hasText: item.includes("link") ? "a link" : "Python" }).waitFor();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The spec's text, while no theme or width is set. */
  async text() {
    return (await this.download(/^\s*Spec/)).toString();
  }

  async annotations() {
    return JSON.parse(await this.text()).annotations;
  }

  /** Replaces the spec's text, as by pasting. */
  async paste(text: string) {
    await this.page.click("#tab-spec");
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await this.settled();
  }
}
