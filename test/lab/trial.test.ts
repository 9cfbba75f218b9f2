import { expect, test } from 'vitest';
import { copyFrame } from '../../src/encoder/copy-frame.js';
import { bitChangesOf } from '../../src/lab/grid.js';
import { Trial } from '../../src/lab/trial.js';
import { scene } from '../../tools/support/encoding.js';

/** 8 by 4 tree units. */
const SIZE = { width: 128, height: 64 };
const sum = (values) => values.reduce((total, value) => total + value, 0);

async function measure(tools, frames = scene(SIZE, 1)) {
  const config = { codec: 'hvc1', ...SIZE, qp: 32, tools: ['ctb=16', ...tools] };
  const trial = new Trial({ config, comparedTools: [] }, () => {});
  for (const frame of frames) await trial.encode(await copyFrame(frame));
  return trial.finish();
}

test.each([
  ['', 32],
  ['dependent-slices', 32],
  ['wpp', 8 + 2 * 3],
  ['wpp dependent-slices', 8 + 2 * 3],
  ['wpp qp-restart=none', 32],
  ['wpp qp-restart=none slices=2', 16],
  ['wpp slices=2', 8 + 2],
  ['slices=4', 8],
  ['tiles=2x2', 8],
  ['tiles=2x1 wpp merge=zero', 4 + 2 * 3],
])('the longest chain of waits with "%s" is %i', async (tools, longestChain) => {
  const { waits } = await measure(tools.split(' ').filter(Boolean));
  expect(waits).toMatchObject({ units: 32, longestChain });
});

test('the kinds of bits add up, and a filter that is off has none', async () => {
  const frames = scene(SIZE, 3);
  const [whole, unfiltered] = [await measure([], frames), await measure(['sao=off'], frames)];
  for (const { bits, bitsByKind, bitMap } of [whole, unfiltered]) {
    expect(sum(Object.values(bitsByKind))).toBe(bits);
    expect(bitsByKind.headers).toBeLessThan(3 * 120);
    expect(Math.abs(sum(bitMap.values) - (bits - bitsByKind.headers))).toBeLessThan(3 * 32);
  }
  expect(whole.bitsByKind.filters).toBeGreaterThan(0);
  expect(unfiltered.bitsByKind.filters).toBe(0);
});

test('the map shows where bits were saved', async () => {
  const [busy, calm] = [scene(SIZE, 1), scene(SIZE, 1)];
  for (let y = 0; y < 16; y++) calm[0].planes[0].data.fill(128, y * 128 + 112, (y + 1) * 128);
  const { columns, values } = bitChangesOf([await measure([], busy)], [await measure([], calm)]);
  expect(columns).toBe(8);
  expect(values.indexOf(Math.min(...values))).toBe(7);
});
