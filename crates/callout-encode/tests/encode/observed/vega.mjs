// Writes vega.jsonl: what Vega 6.2 (with d3-scale 4) gives for seeded random scales, axes and legends.
// With the npm packages vega and d3-color installed: TZ=UTC node vega.mjs [cases] > vega.jsonl
import * as vega from 'vega';
import {rgb} from 'd3-color';

let seed = 7;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const pick = (...choices) => choices[Math.floor(random() * choices.length)];
const maybe = (chance, properties) => (random() < chance ? properties : {});
const short = x => +x.toPrecision(3);
const span = () => {
  const size = 10 ** (random() * 9 - 3), start = short(size * pick(0, random(), -random(), 9 * random(), -3));
  return [start, short(start + size)];
};
const spaces = ['rgb', 'lab', 'hcl', 'hcl-long', 'hsl', 'hsl-long', 'cubehelix', 'cubehelix-long',
  {type: 'rgb', gamma: 2.2}, {type: 'cubehelix', gamma: 3}];
const colors = () => ({interpolate: pick(...spaces), ...maybe(0.2, {reverse: true}), ...pick(
  {range: pick('ramp', 'heatmap', 'diverging', 'category')},
  {scheme: pick('viridis', 'redblue', 'set2', 'turbo', {name: 'greens', extent: [0.2, 0.9]}, {name: 'reds', count: 3})},
  {range: pick(['red', 'steelblue'], ['white', '#036', 'gold'], ['black', 'gray', 'lime', 'teal'], ['transparent', 'navy'])},
  {scheme: ['pink', 'purple', 'orange']})});
const pixels = () => ({range: pick([0, 300], [200, 0], [4, 361]), ...maybe(0.15, {reverse: true}), ...maybe(0.15, {round: true})});
const numberFormat = () => maybe(0.3, {format: pick('s', '~s', '%', '.1f', 'd', '$,f', 'e', ',', '.0%', 'r')});
const count = () => maybe(0.6, {tickCount: pick(1, 2, 3, 5, 8, 13)});
const within = ([a, b]) => [-0.2, 0, 0.13, 0.5, 0.77, 1, 1.1].map(t => +(a + t * (b - a)).toPrecision(12));

function continuous(outputs) {
  const type = pick('linear', 'linear', 'linear', 'log', 'pow', 'sqrt', 'symlog');
  const low = short(10 ** (random() * 6 - 3));
  const domain = type === 'log' ? [low, short(low * 10 ** (0.1 + random() * pick(1, 4, 12)))] : span();
  const isColor = 'interpolate' in outputs, falls = random() < 0.1;
  const scale = {type, domain: falls ? domain.toReversed() : domain, ...outputs,
    ...(type === 'log' ? maybe(0.3, {base: pick(2, 3)}) : {zero: !falls && random() < 0.3}),
    ...(type === 'pow' && {exponent: pick(2, 0.3)}), ...(type === 'symlog' && maybe(0.5, {constant: 10})),
    ...maybe(0.5, {nice: pick(true, true, 4)}), ...maybe(0.2, {clamp: true}),
    ...(isColor ? maybe(0.25, {domain, domainMid: within(domain)[2]}) : maybe(0.2, {padding: 12}))};
  const guide = {...count(), ...numberFormat(), ...maybe(0.15, {tickMinStep: short((domain[1] - domain[0]) / pick(2, 7))}),
    ...maybe(0.12, {values: within(domain).slice(type === 'log' ? 1 : 0)})};
  return {scale, guide, inputs: within(domain).slice(type === 'log' && isColor ? 1 : 0)};
}

function temporal(outputs) {
  // Vega's guides keep one tick of each second, so these spans are longer than a minute.
  const start = Math.round(random() * 1.7e12), length = Math.round(10 ** (4.8 + random() * 7.7)), domain = [start, start + length];
  const interval = length > 5e9 && length < 1e11 && pick('month', 'year', {interval: 'month', step: 3});
  const scale = {type: pick('time', 'utc'), domain, ...outputs, ...maybe(0.4, {nice: interval || pick(true, 5)}),
    ...('interpolate' in outputs ? {} : maybe(0.2, {padding: 5}))};
  const guide = {...count(), ...(interval && maybe(0.5, {tickCount: interval})), ...maybe(0.2, {format: '%b %d, %Y'})};
  return {scale, guide, inputs: within(domain).map(Math.round)};
}

function discrete(type, outputs) {
  const domain = pick(['a'], ['b', 'a', 'c'], [1000, 2.5, 30], [null, true, 'x'], [...'abcdefghijkl']);
  const spacing = type === 'ordinal' ? {} : {...maybe(0.5, {padding: 0.3}), ...maybe(0.3, {paddingOuter: 0.7}),
    ...(type === 'band' && maybe(0.3, {paddingInner: 0.1})), ...maybe(0.3, {align: 0.2})};
  const guide = {...(domain[0] === 1000 && numberFormat()), ...maybe(0.3, {symbolLimit: 5})};
  return {scale: {type, domain, ...outputs, ...spacing}, guide, inputs: [...domain, 'other']};
}

function classes(outputs) {
  const [a, b] = span(), step = pick(0.5, 5, 2000), type = pick('quantize', 'quantile', 'threshold', 'bin-ordinal');
  const sample = n => Array.from({length: n}, () => +(a + random() * (b - a)).toPrecision(5));
  const scale = {type, ...outputs, ...{
    quantize: {domain: [a, b], zero: random() < 0.3, ...maybe(0.5, {nice: true})},
    quantile: {domain: sample(9)},
    threshold: {domain: sample(pick(1, 2, 4)).sort((x, y) => x - y)},
    'bin-ordinal': {bins: [1, 2, 3, 4, 5].map(i => i * step)}}[type]};
  return {scale, guide: numberFormat(), inputs: within(scale.bins ? [step, 5 * step] : [a, b])};
}

function binned(outputs) {
  const step = pick(0.1, 5, 2000), domain = [pick(0, 2) * step, pick(5, 9, 24) * step];
  const scale = {type: 'linear', domain, zero: false, bins: {step}, ...outputs};
  return {scale, guide: {...count(), ...numberFormat()}, inputs: within(domain)};
}

const families = [
  () => ['axis', continuous(pixels())], () => ['axis', continuous(pixels())], () => ['axis', temporal(pixels())],
  () => ['axis', discrete(pick('band', 'point'), pixels())], () => ['axis', binned(pixels())],
  () => ['gradient', pick(continuous, continuous, temporal)(colors())],
  () => ['symbols', pick(continuous, temporal, classes)(colors())], () => ['symbols', discrete('ordinal', colors())],
  () => ['sizes', pick(continuous, binned)({range: pick([0, 300], [4, 361])})], () => ['blocks', classes(colors())]];

const plain = x => (x instanceof Date ? +x : x);
const precise = x => (typeof x === 'number' ? +x.toPrecision(13) : x);
const visual = x => (typeof x === 'string' ? rgb(x).formatHex8().replace(/^#.{6}00/, '#00000000') : precise(x) ?? null);
const find = (item, role) => (item.role === role ? item.items : (item.items ?? []).flatMap(child => find(child, role)));

for (let index = 0; index < +(process.argv[2] ?? 300); index++) {
  const [kind, {scale, guide, inputs}] = families[index % families.length]();
  const {scheme, ...definition} = scale;
  if (scheme) definition.range = {scheme: scheme.name ?? scheme, count: scheme.count, extent: scheme.extent};
  const guides = kind === 'axis' ? {axes: [{scale: 's', orient: 'left', ...guide}]}
    : {legends: [{[kind === 'sizes' ? 'size' : 'fill']: 's', type: /^s/.test(kind) ? 'symbol' : 'gradient', ...guide}]};
  const view = await new vega.View(vega.parse({scales: [{name: 's', ...definition}], ...guides})).runAsync();
  const built = view.scale('s'), root = view.scenegraph().root;
  const labels = find(root, kind === 'axis' ? 'axis-label' : 'legend-label');
  console.log(JSON.stringify({kind, scale, guide, inputs,
    outputs: inputs.map(x => visual(built(x))), domain: built.domain().map(plain).map(precise), bandwidth: built.bandwidth?.(),
    values: labels.map(label => precise(plain(label.datum.value))), labels: labels.map(label => label.text ?? ''),
    fractions: /^[gb]/.test(kind) ? labels.map(label => precise(label.datum.perc)) : undefined,
    stops: find(root, 'legend-gradient')[0]?.fill.stops
      .filter((stop, i, all) => i === 0 || stop.offset !== all[i - 1].offset).map(stop => visual(stop.color))}));
}
