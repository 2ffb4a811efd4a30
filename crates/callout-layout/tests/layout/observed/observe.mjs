// Writes vega/*.jsonl: every shape and text that Vega 6.2 and Vega-Lite 6.4 draw for the specs in specs/.
// In this folder: npm install && TZ=UTC node observe.mjs
import {readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {GlobalFonts} from 'canvas';
import * as vega from 'vega';
import {compile} from 'vega-lite';

const here = name => fileURLToPath(new URL(name, import.meta.url));
const readJson = name => JSON.parse(readFileSync(here(name), 'utf8'));
const short = number => +number.toFixed(3);

// Vega measures text with the font that callout bundles.
for (const face of ['Regular', 'Bold', 'Italic', 'BoldItalic']) {
  GlobalFonts.registerFromPath(here(`../../../../../assets/fonts/LiberationSans-${face}.ttf`), 'sans-serif');
}

/** A case over what its file shares. Their configs merge group by group. `whole_spec` in mod.rs does the same. */
function wholeSpec(shared, own) {
  const config = {...shared.config};
  for (const [key, group] of Object.entries(own.config ?? {})) {
    config[key] = key in config ? {...config[key], ...group} : group;
  }
  return {datasets: readJson('datasets.json'), ...shared, ...own, config};
}

/** The elements of an SVG as a tree. Vega's markup is regular enough for a pattern. */
function parse(svg) {
  const open = [{children: []}];
  for (const [, closes, name, attributes, isEmpty, text] of svg.matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>([^<]*)/g)) {
    if (closes) {
      open.pop();
      continue;
    }
    const pairs = [...attributes.matchAll(/([\w:-]+)="([^"]*)"/g)].map(([, key, value]) => [key, value]);
    const plain = text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
    const element = {name, text: plain, children: [], ...Object.fromEntries(pairs)};
    open.at(-1).children.push(element);
    if (!isEmpty) open.push(element);
  }
  return open[0].children[0];
}

/** `place` after a `transform` of translations and rotations. */
function moved(place, transform = '') {
  let {x, y, angle} = place;
  for (const [, kind, numbers] of transform.matchAll(/(translate|rotate)\(([^)]*)\)/g)) {
    const [first, second] = numbers.split(',').map(Number);
    if (kind === 'rotate') {
      angle += first;
      continue;
    }
    const radians = (angle * Math.PI) / 180;
    x += first * Math.cos(radians) - second * Math.sin(radians);
    y += first * Math.sin(radians) + second * Math.cos(radians);
  }
  return {x, y, angle};
}

/** A fill or stroke as its color and opacity, or nothing if it does not show. */
function paint(element, key) {
  const color = element[key];
  const opacity = short((element.opacity ?? 1) * (element[`${key}-opacity`] ?? 1));
  if (!color || color === 'none' || color === 'transparent' || opacity === 0) return undefined;
  return [color.startsWith('url(') ? 'gradient' : color, opacity];
}

function outline(element) {
  switch (element.name) {
    case 'path':
      return element.d?.replace(/-?[\d.]+(e-?\d+)?/g, number => short(+number));
    case 'line':
      return `M0,0L${short(+element.x2)},${short(+element.y2)}`;
    case 'image':
      return `M0,0h${short(+element.width)}v${short(+element.height)}h${-short(+element.width)}Z`;
  }
}

function* items(element, outer) {
  if (element.name === 'defs' || element.display === 'none' || element.opacity === '0') return;
  const place = moved(outer, element.transform);
  const at = ({x, y, angle}) => (angle ? [x, y, angle] : [x, y]).map(short);
  const fill = element.name === 'image' ? ['image', +(element.opacity ?? 1)] : paint(element, 'fill');
  const stroke = paint(element, 'stroke')?.concat(short(+(element['stroke-width'] ?? 1)));
  if (element.name === 'text') {
    const font = [parseFloat(element['font-size']), element['font-weight'] ?? 'normal', element['font-style'] ?? 'normal'];
    let line = place;
    for (const span of element.children.length ? element.children : [element]) {
      line = moved(line, `translate(0,${span.dy ?? 0})`);
      if (span.text.trim()) yield {at: at(line), text: span.text.trim(), anchor: element['text-anchor'], font, fill, stroke};
    }
    return;
  }
  const path = outline(element);
  if (path && (fill || stroke)) yield {at: at(place), path, fill, stroke, dash: element['stroke-dasharray'] || undefined};
  for (const child of element.children) yield* items(child, place);
}

async function observe(name, spec) {
  const compiled = compile(spec, {logger: vega.logger(vega.None)}).spec;
  const view = new vega.View(vega.parse(compiled), {renderer: 'none', logLevel: vega.None});
  const svg = parse(await view.toSVG());
  view.finalize();
  return {name, size: [+svg.width, +svg.height], items: [...items(svg, {x: 0, y: 0, angle: 0})]};
}

for (const file of readdirSync(here('specs'))) {
  const {shared, cases} = readJson(`specs/${file}`);
  let lines = '';
  for (const [name, own] of Object.entries(cases)) {
    lines += `${JSON.stringify(await observe(name, wholeSpec(shared, own)))}\n`;
  }
  writeFileSync(here(`vega/${file}l`), lines);
}
