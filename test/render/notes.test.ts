import { expect, test } from 'vitest';
import { overlap, place, UPRIGHT } from '../../src/render/geometry.js';
import { LAYER_KEYS, LAYERS, stackOf } from '../../src/render/layers/index.js';
import { sketchOf } from '../../src/render/notes/sketch-of.js';
import { NoteField } from '../../src/render/notes/sketch.js';
import { StagedPicture } from '../../src/render/stages.js';
import { changedView, DEFAULT_VIEW } from '../../src/render/view.js';
import { Lens } from '../../src/render/zoom.js';

const BOX = { width: 192, height: 192, pixelRatio: 1, objectFit: 'contain', objectPosition: '50% 50%' };
const visibleRect = { x: 0, y: 0, width: 96, height: 96 };

const ramp = (side, start) => ({
  data: Uint8Array.from({ length: side * side }, (_, at) => start + (at % side) + 10 * Math.floor(at / side)),
  width: side,
  height: side,
  stride: side,
});

/** A bi-predicted block of 16x16, and an intra block of 8x8 beside it. */
const FRAME = {
  info: { format: { visibleRect, chromaFormat: '4:2:0', bitDepth: 8, chromaBitDepth: 8 }, field: null },
  planes: [ramp(96, 0), ramp(48, 100), ramp(48, 200)],
  blocks: {
    poc: 4,
    layout: {},
    blocks: Int32Array.of(0, 0, 16, 16, 1, 31, 0, 1, 0, 0, 57, 0, 0, 0, 16, 0, 8, 8, 0, 28, 1, 1, 0, 0, 9, 0, 0, 0),
    parts: Int32Array.of(0, 0, 16, 16, -1, -1, 0, 0, -13, 2, 0, 6, 7, 0, 16, 0, 8, 8, 26, -1, -1, 0, 0, 0, -1, 0, 0, 0),
  },
};

/** The texts that a view of the top left corner has, with their places. */
function labelsOf(changes) {
  const view = changedView(DEFAULT_VIEW, { centre: { x: 0, y: 0 }, ...changes });
  const shape = { visibleRect, pixelAspectRatio: 1, isField: false };
  const placement = new Lens(place(shape, { ...UPRIGHT, ...BOX }), BOX).place(view);
  const staged = new StagedPicture(FRAME, view);
  const { rows } = sketchOf({
    picture: staged.picture,
    staged,
    view,
    layers: stackOf(view),
    placement,
    inSight: { x: 0, y: 0, ...BOX },
    pixelRatio: 1,
  });
  const rects = [];
  for (let at = 0; at < rows.length; at += NoteField.Count) {
    const [x, y, width, height] = rows.slice(at);
    if (rows[at + NoteField.Glyph]) rects.at(-1).text += String.fromCharCode(rows[at + NoteField.Glyph]);
    else rects.push({ x, y, width, height, text: '' });
  }
  return rects.filter(({ text }) => text);
}

const textsOf = (changes) =>
  labelsOf(changes)
    .map(({ text }) => text)
    .toSorted();

test('writes values in the blocks once they fit', () => {
  const layers = ['mv', 'qp', 'intra'];
  expect(textsOf({ layers })).toEqual([]);
  expect(textsOf({ layers, zoom: 2 })).toEqual(['-13,2', '31', '7,0']);
  expect(textsOf({ layers, zoom: 4 })).toEqual(['-13,2', '26', '28', '31', '7,0']);
  expect(textsOf({ layers, zoom: 2, vectorLists: 'l1' })).toEqual(['31', '7,0']);
  expect(textsOf({ layers, zoom: 2, opacity: { mv: 0 } })).toEqual(['31']);
  expect(textsOf({ layers: ['ref', 'bits'], zoom: 2 })).toEqual(['+2', '-4', '57b']);
});

test('writes the values of samples', () => {
  expect(textsOf({ zoom: 48, plane: 'y' })).toEqual(['0', '1', '10', '11']);
  expect(textsOf({ zoom: 24, plane: 'v' })).toEqual(['200', '201', '210', '211']);
  expect(textsOf({ zoom: 48, centre: { x: 3, y: 3 } })).toEqual([
    ...Array(4).fill('U 111'),
    ...Array(4).fill('V 211'),
    'Y 22',
    'Y 23',
    'Y 32',
    'Y 33',
  ]);
});

test('keeps texts apart and in sight', () => {
  const neighbours = [
    [36, 52],
    [36, 56],
    [52, 36],
    [56, 36],
    [36, 36],
  ];
  const marks = neighbours.map(([x, y], index) => ({
    kind: 'candidate',
    x,
    y,
    width: 4,
    height: 4,
    label: `${index} above`,
  }));
  const views = [{ marks }, ...[1.2, 1.7, 2, 3].map((zoom) => ({ zoom, layers: ['mv', 'qp', 'ref', 'bits'] }))];
  for (const labels of views.map(labelsOf)) {
    expect(labels.length).toBeGreaterThan(0);
    for (const label of labels) {
      expect(labels.filter((other) => overlap(label, other))).toEqual([label]);
      expect(
        Math.min(label.x, label.y, 192 - label.x - label.width, 192 - label.y - label.height),
      ).toBeGreaterThanOrEqual(0);
    }
  }
});

test.each([4, 8, 32])('labels lie beside their marks, on their side of a pinned block of %i', (side) => {
  const places = {
    B2: [-4, -4],
    A1: [-4, side - 4],
    A0: [-4, side],
    B1: [side - 4, -4],
    B0: [side, -4],
    C0: [side, side],
  };
  const marks = Object.entries(places).map(([label, [x, y]]) => ({
    kind: 'candidate',
    x: 32 + x,
    y: 32 + y,
    width: 4,
    height: 4,
    label,
  }));
  const labels = labelsOf({ marks: [{ kind: 'pinned', x: 32, y: 32, width: side, height: side }, ...marks] });
  const at = Object.fromEntries(labels.map((label) => [label.text, label]));
  // A sample is two pixels.
  for (const { x, y, label } of marks)
    expect(overlap(at[label], { x: 2 * x - 10, y: 2 * y - 10, width: 28, height: 28 })).toBe(true);
  for (const [left, right] of [
    ['B2', 'B1'],
    ['B1', 'B0'],
    ['A0', 'C0'],
  ])
    expect(at[left].x).toBeLessThan(at[right].x);
  for (const [upper, lower] of [
    ['B2', 'A1'],
    ['A1', 'A0'],
    ['B0', 'C0'],
  ])
    expect(at[upper].y).toBeLessThan(at[lower].y);
});

test('says so when the picture is not the stage that was asked for', () => {
  expect(textsOf({ stage: 'residual' })).toEqual(['No residual: showing the output']);
});

test('a view refuses what makes no sense, by name', () => {
  const wrong = { zoom: NaN, centre: { x: 1 }, opacity: { qp: 2 }, stage: 'raw', marks: [{}], layers: 'mv', zom: 2 };
  for (const [name, value] of Object.entries(wrong)) {
    expect(() => changedView(DEFAULT_VIEW, { [name]: value })).toThrow(new RegExp(`view's ${name} is|not ${name}\\.`));
  }
  const mark = { kind: 'pinned', x: 0, y: 0, width: 4, height: 4 };
  const noNumbers = [{ opacity: { qp: '0.5' } }, { opacity: { qp: null } }, { marks: [{ ...mark, width: '4' }] }];
  for (const changes of noNumbers) expect(() => changedView(DEFAULT_VIEW, changes)).toThrow(TypeError);
  expect(() => changedView(DEFAULT_VIEW, { zoom: NaN })).toThrow('not NaN');
  expect(() => changedView(DEFAULT_VIEW, { marks: [{ ...mark, height: Infinity }] })).toThrow('Infinity');
});

test('each layer has a key of its own, and none of the player', () => {
  const keys = [...'fikm', ...Object.values(LAYER_KEYS)];
  expect(Object.keys(LAYER_KEYS)).toEqual(LAYERS.map(({ name }) => name));
  expect(new Set(keys).size).toBe(keys.length);
});
