import { beforeAll, describe, expect, test } from 'vitest';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { seededChoices } from '../../../tools/support/random.js';

const CASES = 600;
const TAPS = { 'AV1 luma': 0, 'AV1 chroma': 1, VP9: 2 };
const [ROW, TWO_ROWS, COLUMNS] = [0, 1, 2];
const SIDE = 48;
const [MAP, SIMD, PLAIN] = [0x10000, 0x12000, 0x14000];

const memory = new WebAssembly.Memory({ initial: 2, maximum: 2 });

/** Sixteen samples across an edge. Most are near the limits of flatness and of the step that is still filtered. */
function lineAcross({ between, pick }, depth) {
  const unit = 1 << (depth - 8);
  const largest = (1 << depth) - 1;
  const step = pick([2, 20, 80, 100]) * unit;
  const p0 = pick([0, largest, between(0, largest), between(0, largest)]);
  const q0 = p0 + between(-step, step);
  const [near, far] = [pick([1, 1, 1, 2, 8, 70]) * unit, pick([1, 1, 2]) * unit];
  const lean = pick([0, 0, -unit, unit]);
  return Array.from({ length: 16 }, (_, i) => {
    const away = i < 8 ? 7 - i : i - 8;
    const reach = away < 4 ? near : far;
    const sample = (i < 8 ? p0 : q0) + (away && (lean || between(-reach, reach)));
    return Math.min(Math.max(sample, 0), largest);
  });
}

describe.each([
  { name: '8 bits', WIDE: false, depths: [8] },
  { name: '10 and 12 bits', WIDE: true, depths: [10, 12] },
])('the deblocking filters for $name', ({ WIDE, depths }) => {
  const Samples = WIDE ? Uint16Array : Uint8Array;
  const bytes = Samples.BYTES_PER_ELEMENT;
  const [simd, plain] = [SIMD, PLAIN].map((at) => new Samples(memory.buffer, at, SIDE * SIDE));
  let core;

  beforeAll(async () => {
    const { binary } = await compileCore('src/core/superblock/deblocking/twins.ts', { WIDE, isUnoptimized: true });
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
  }, 60_000);

  test.each(Object.entries(TAPS))('of %s equal their plain twin', (name, taps) => {
    const random = seededChoices(taps + 1);
    const { between, pick } = random;
    const reaches = new Set();
    for (let index = 0; index < CASES; index++) {
      const depth = pick(depths);
      const isChroma = name === 'AV1 chroma' || (name === 'VP9' && index % 2 === 0);
      const lanes = pick([COLUMNS, isChroma ? TWO_ROWS : ROW]);
      const [along, across] = lanes === COLUMNS ? [SIDE, 1] : [1, SIDE];
      const first = 8 * SIDE + 8;
      const second = first + (isChroma ? 24 : 8) * along;
      const starts = Array.from({ length: 16 }, (_, i) => (i < 8 ? first + i * along : second + (i - 8) * along));
      simd.fill(77);
      for (const start of starts) {
        lineAcross(random, depth).forEach((sample, i) => (simd[start + (i - 8) * across] = sample));
      }
      plain.set(simd);
      const before = simd.slice();
      const entry = () => 64 * between(1, name === 'AV1 chroma' ? 2 : 3) + pick([63, between(1, 63)]);
      new Uint8Array(memory.buffer, MAP, 4).set([0, 1, 2, 3].map(() => (between(0, 5) ? entry() : 0)));

      const sharpness = pick([0, between(0, 7)]);
      const run = (kernel, at) =>
        kernel(taps, lanes, MAP, at + first * bytes, isChroma ? at + second * bytes : 0, SIDE * bytes, sharpness);
      core.setDepth(depth);
      run(core.simd, SIMD);
      run(core.plain, PLAIN);
      expect(
        simd.findIndex((sample, i) => sample !== plain[i]),
        `case ${index}`,
      ).toBe(-1);
      for (const start of starts) {
        reaches.add([8, 7, 6, 5, 4, 3, 2, 1].find((i) => plain[start - i * across] !== before[start - i * across]));
      }
    }
    expect(Math.max(...[...reaches].filter(Boolean))).toBe([6, 2, 7][taps]);
  });
});
