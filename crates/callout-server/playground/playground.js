const TYPING_PAUSE_MS = 120;
const LINE_HEIGHT = 20;
const MOST_REPORT_ROWS = 200;

const find = (selector) => document.querySelector(selector);
const editor = find("#spec");
/** The width that the slider has set, or undefined for the spec's own. */
let width;
let problems = [];
let drawing = new AbortController();
let pause;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Resolves to the response, or rejects with the server's description of the error. */
async function call(path, body, signal) {
  const token = find("#token").value;
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { method: body ? "POST" : "GET", body: JSON.stringify(body), headers, signal });
  if (response.status === 401) find("#login").hidden = false;
  if (response.ok) return response;
  const failure = await response.json();
  throw { ...failure, message: failure.error };
}

/** The spec goes as text, so that the lines in errors are the editor's. */
function request(more) {
  const adapt = width !== undefined && find("#adapt").checked;
  return { spec: editor.value, theme: find("#theme").value || undefined, width, adapt, ...more };
}

async function draw() {
  drawing.abort();
  drawing = new AbortController();
  try {
    const report = await (await call("report", request({ picture: true }), drawing.signal)).json();
    showPicture(report);
    showRules(report.rules);
    showReport(report.annotations);
    showProblems("warning", report.diagnostics);
  } catch (error) {
    if (error.name === "AbortError") return;
    find("#picture").classList.add("stale");
    showProblems("error", [error]);
  }
}

function drawSoon() {
  clearTimeout(pause);
  pause = setTimeout(draw, TYPING_PAUSE_MS);
}

function showPicture(report) {
  // Inline and not in an <img>, so that hover notes and links work.
  find("#picture").replaceChildren(new DOMParser().parseFromString(report.svg, "image/svg+xml").documentElement);
  find("#picture").classList.remove("stale");
  find("#size").value = `${Math.round(report.width)} × ${Math.round(report.height)}`;
  if (width === undefined) find("#width").value = report.width;
}

function showRules(applied) {
  find("#rules").hidden = applied.length === 0;
  const lines = applied.flatMap((rules) => [rules.name ?? "", ...rules.transformations.map((rule) => `  ${inline(rule)}`)]);
  find("#rules pre").textContent = lines.join("\n");
}

function showReport(entries) {
  find("#report").hidden = entries.length === 0;
  const troubledFirst = entries.toSorted((a, b) => (a.status === "placed") - (b.status === "placed"));
  const rows = troubledFirst.slice(0, MOST_REPORT_ROWS).map(({ annotation, status, text, rows = [], reason }) => {
    const cells = [annotation, status, text, rows.length > 4 ? `${rows.length} rows` : rows.join(", "), reason];
    const row = element("tr", {}, ...cells.map((cell) => element("td", {}, cell ?? "")));
    row.dataset.status = status;
    return row;
  });
  const more = entries.length - rows.length;
  if (more > 0) rows.push(element("tr", {}, element("td", { colSpan: 5 }, `and ${more} more`)));
  find("#report tbody").replaceChildren(...rows);
}

function showProblems(severity, found) {
  problems = found.map((problem) => ({ ...problem, severity }));
  const items = problems.map(({ message, line, path, help }) => {
    const text = `${line ? `Line ${line}: ` : ""}${message}${path ? `, at ${path}` : ""}${help ? ` (${help})` : ""}`;
    return element("li", {}, element("button", { className: severity, onclick: () => line && goTo(line) }, text));
  });
  find("#problems").replaceChildren(...items);
  numberLines();
}

function numberLines() {
  const severities = new Map(problems.map(({ line, severity }) => [line, severity]));
  const numbers = new DocumentFragment();
  editor.value.split("\n").forEach((_, index) => {
    numbers.append(element("span", { className: severities.get(index + 1) ?? "" }, index + 1));
  });
  find("#gutter").replaceChildren(numbers);
  find("#gutter").scrollTop = editor.scrollTop;
}

function goTo(line) {
  const lines = editor.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((offset, text) => offset + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  editor.scrollTop = line * LINE_HEIGHT - editor.clientHeight / 2;
}

/** JSON on one line, with the spaces that people write. */
function inline(value) {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
}

/** JSON in which whatever fits on a line takes one. */
function pretty(value, indent = "", lead = 0) {
  const short = inline(value);
  if (typeof value !== "object" || value === null || indent.length + lead + short.length <= 66) return short;
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const members = Object.entries(value).map(([key, member]) => {
    const label = Array.isArray(value) ? "" : `${JSON.stringify(key)}: `;
    return inner + label + pretty(member, inner, label.length);
  });
  return `${open}\n${members.join(",\n")}\n${indent}${close}`;
}

function setSpec(spec) {
  editor.value = pretty(spec);
  numberLines();
  draw();
}

async function suggest() {
  const suggestions = await (await call("suggest", request({ adapt: false }))).json();
  const items = suggestions.map(({ kind, view = "", annotation }) => {
    const add = reporting(() => {
      const spec = JSON.parse(editor.value);
      const owner = view.split("/").slice(1).reduce((parent, step) => parent[step], spec);
      owner.annotations = [owner.annotations ?? [], annotation].flat();
      setSpec(spec);
      item.remove();
    });
    const wording = typeof annotation.text === "string" ? annotation.text : (annotation.text?.template ?? inline(annotation.text ?? annotation));
    const item = element("li", {}, element("button", { onclick: add }, "Add"), element("b", {}, kind), wording);
    return item;
  });
  find("#suggestions ul").replaceChildren(...(items.length ? items : [element("li", {}, "Nothing stands out.")]));
  find("#suggestions").hidden = false;
  find("#suggestions").scrollIntoView({ block: "nearest" });
}

async function download(format) {
  const picture = () => call(`vegalite/${format}`, request({ scale: format === "png" ? 2 : 1 }));
  const blob = format === "json" ? new Blob([editor.value]) : await (await picture()).blob();
  const link = element("a", { href: URL.createObjectURL(blob), download: `chart.${format}` });
  link.click();
  URL.revokeObjectURL(link.href);
}

async function listThemes() {
  const names = await (await call("themes")).json();
  find("#theme").replaceChildren(new Option("none", ""), ...names.map((name) => new Option(name)));
}

/** Wraps an action so that its failure is shown. */
function reporting(action) {
  return async () => {
    try {
      await action();
    } catch (error) {
      showProblems("error", [error]);
    }
  };
}

function setWidth(pixels) {
  width = pixels;
  drawSoon();
}

const examples = await (await call("examples.json")).json();
find("#example").append(...Object.keys(examples).map((name) => new Option(name)));
find("#example").onchange = () => {
  width = undefined;
  find("#suggestions").hidden = true;
  setSpec(examples[find("#example").value]);
};
editor.oninput = () => (numberLines(), drawSoon());
editor.onscroll = () => (find("#gutter").scrollTop = editor.scrollTop);
find("#width").oninput = ({ target }) => setWidth(target.valueAsNumber);
find("#natural").onclick = () => setWidth(undefined);
find("#theme").onchange = find("#adapt").onchange = draw;
find("#token").onchange = reporting(() => Promise.all([draw(), listThemes()]));
find("#suggest").onclick = reporting(suggest);
for (const button of document.querySelectorAll("#downloads button")) {
  button.onclick = reporting(() => download(button.dataset.format));
}
find("#example").onchange();
reporting(listThemes)();
