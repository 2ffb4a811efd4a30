// Writes encodable.jsonl: a table of invented rows, then what the npm package encodable 0.7.8 gives for definitions.
// With that package installed: TZ=UTC node encodable.cjs > encodable.jsonl
// Its defaults differ from Vega-Lite's, so each definition states what would differ.
const {createEncoderFactory} = require('encodable');

const rows = [
  {kind: 'Cat', count: 9, weight: 4.25, born: '2019-03-05T00:00:00Z'},
  {kind: 'Dog', count: 11, weight: 1234.5, born: '2020-07-01T00:00:00Z'},
  {kind: 'Eel', count: 47, weight: 0.5, born: '2021-12-24T00:00:00Z'}];
const amount = (field, scale, rest) =>
  ({field, type: 'quantitative', format: ',.1f', scale: {nice: true, zero: true, ...scale}, ...rest});
const kind = scale => ({field: 'kind', type: 'nominal', scale});
const cases = [
  ['Numeric', {value: 12}],
  ['Numeric', amount('count', {})],
  ['Numeric', amount('count', {range: [0, 36]})],
  ['Numeric', amount('count', {range: [0, 36], zero: false, nice: false})],
  ['Numeric', amount('weight', {type: 'sqrt', range: [2, 20]})],
  ['Numeric', amount('weight', {type: 'pow', exponent: 2, range: [2, 20]})],
  ['Numeric', amount('weight', {type: 'log', zero: false, range: [0, 1]})],
  ['Numeric', amount('count', {domain: [10, 20], range: [0, 1], zero: false, clamp: true})],
  ['Numeric', amount('count', {type: 'quantize', range: [1, 2, 3]})],
  ['Numeric', amount('count', {type: 'threshold', domain: [10, 20], range: [1, 2, 3]})],
  ['Color', amount('count', {range: ['pink', 'blue']})],
  ['Color', kind({range: ['pink', 'blue']})],
  ['Color', kind({domain: ['Eel', 'Dog', 'Cat'], range: ['red', 'green', 'blue']})],
  ['Category', kind({range: ['serif', 'monospace']})],
  ['X', amount('count', {range: [0, 100]}, {axis: {tickCount: 5}})],
  ['X', amount('weight', {range: [0, 100]}, {axis: {tickCount: 3, format: '$,.0f'}})],
  ['X', kind({range: [0, 100], padding: 0.5})],
  ['X', kind({type: 'band', range: [0, 100], paddingInner: 0.2, paddingOuter: 0.1})],
  ['X', {field: 'born', type: 'temporal', format: '%b %Y', scale: {type: 'utc', range: [0, 100]}, axis: {tickCount: 5}}],
  ['Text', {field: 'kind', type: 'nominal'}]];

console.log(JSON.stringify(rows));
const data = rows.map(row => ({...row, born: new Date(row.born)}));
for (const [type, definition] of cases) {
  const factory = createEncoderFactory({channelTypes: {c: type}, defaultEncoding: {c: {value: null}}});
  const channel = factory.create({c: definition}).setDomainFromDataset(data).channels.c;
  if (type === 'Color' && definition.type === 'quantitative') definition.scale.interpolate = 'rgb';
  console.log(JSON.stringify({type, definition, encoded: data.map(row => channel.encodeDatum(row)),
    formatted: data.map(row => channel.formatDatum(row)), ticks: definition.axis && channel.axis.getTickLabels()}));
}
