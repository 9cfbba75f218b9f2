import { beforeAll, describe, expect, test } from 'vitest';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { range } from '../../../tools/support/fixtures.js';
import { seededChoices } from '../../../tools/support/random.js';
import { canRunRelaxed, sampleSource } from '../../../tools/support/kernel-cases.js';
import * as plain from './plain.js';

const CASES = 250;
const STRIDE = 128;
const SECOND_STRIDE = 32;
const CR_LINE = 24;
const PLANE_BYTES = 52 * STRIDE;
const [TARGET, SOURCE, VALUES, JOB, SCRATCH] = [0x10000, 0x14000, 0x18000, 0x19000, 0x20000];
/** Blocks start here in both planes, with room all around. */
const ORIGIN = 4 * STRIDE + 32;
const [AT, FROM] = [TARGET + ORIGIN, SOURCE + ORIGIN];

/** A few columns of Tables 8-16 and 8-17: alpha, beta and tc0 by index. */
const THRESHOLDS = {
  15: [0, 0, [0, 0, 0]],
  17: [4, 2, [0, 0, 1]],
  29: [22, 7, [1, 1, 2]],
  41: [90, 13, [4, 5, 8]],
  51: [255, 18, [13, 17, 25]],
};

const memory = new WebAssembly.Memory({ initial: 4, maximum: 4 });
const values = new Int32Array(memory.buffer, VALUES, 64);
let core;

function availability({ between }, needs) {
  const bits = needs | between(0, 31);
  const names = ['left', 'above', 'corner', 'aboveRight', 'lowerLeft'];
  return { bits, ...Object.fromEntries(names.map((name, bit) => [name, Boolean((bits >> bit) & 1)])) };
}

/** Each runs a kernel, and has `wanted` filled in by its twin. Kernels may spoil a block's lines up to column `spoilt`. */
const KERNELS = {
  'luma interpolation'({ between, pick }, { source, wanted, largest }) {
    const [width, height, xFrac, yFrac] = [pick([4, 8, 16]), pick([4, 8, 16]), between(0, 3), between(0, 3)];
    if (between(0, 3) === 0) {
      // The signs of the filter in both directions, or their opposite: the extremes of the sums.
      const signs = [1, 0, 1, 1, 0, 1];
      const flip = between(0, 1);
      for (const y of range(0, 6))
        for (const x of range(0, 6)) source.set(x - 2, y - 2, largest * (signs[x] ^ signs[y] ^ flip));
    }
    core.luma(AT, FROM, width, height, xFrac, yFrac);
    wanted(width, height, plain.luma(source.get, xFrac, yFrac, largest), { spoilt: 8 });
  },
  'chroma interpolation'({ between, pick }, { source, wanted }) {
    const [width, height] = [pick([2, 4, 8]), pick([2, 4, 8, 16])];
    const [xFrac, yFrac] = [pick([0, between(0, 7)]), pick([0, between(0, 7)])];
    core.chroma(AT, FROM, width, height, xFrac, yFrac);
    for (const top of [0, CR_LINE]) {
      wanted(
        width,
        height,
        plain.chroma((x, y) => source.get(x, top + y), xFrac, yFrac),
        { top, spoilt: 4 },
      );
    }
  },
  weighting({ between, pick }, { before, second, wanted, largest, depth }) {
    const [width, height, implicit] = [pick([2, 4, 8, 16]), pick([2, 4, 8, 16]), between(-64, 128)];
    const explicit = [between(-128, 128), between(-128, 128), between(0, 8), between(-128, 127) << (depth - 8)];
    const [w0, w1, shift, offset] = pick([[1, 1, 1, 0], [64 - implicit, implicit, 6, 0], explicit]);
    core.weigh(AT, FROM, width, height, w0, w1, shift, offset);
    const weighted = (x, y) => ((before(x, y) * w0 + second(x, y) * w1 + ((1 << shift) >> 1)) >> shift) + offset;
    wanted(width, height, (x, y) => plain.clip3(0, largest, weighted(x, y)), { spoilt: 8 });
  },
  transforms({ between, pick }, { before, wanted, largest, depth }) {
    const [width, size, isDcOnly] = pick([
      [4, 4, false],
      [8, 4, false],
      [8, 4, true],
      [8, 8, false],
    ]);
    // The standard keeps every step within 8 + depth bits.
    const count = pick([1, 3, 16]);
    const limit = Math.floor(2 ** (depth + 7) / 3 / count);
    values.fill(0);
    for (let left = count; left > 0; left--) {
      values[isDcOnly ? pick([0, 16]) : between(0, width * size - 1)] = pick([limit, -limit, between(-300, 300)]);
    }
    const blocks = range(0, width / size).map((block) =>
      plain.residual((x, y) => values[16 * block + x * size + y], size),
    );
    core.transform(AT, VALUES, width, size, isDcOnly);
    expect(values.some(Boolean)).toBe(false);
    wanted(width, size, (x, y) => plain.clip3(0, largest, before(x, y) + blocks[Math.floor(x / size)](x % size, y)));
  },
  'intra 4x4 and 8x8'(random, { before, wanted, largest }) {
    const [size, mode] = [random.pick([4, 8]), random.between(0, 8)];
    const has = availability(random, [2, 1, 0, 2, 7, 7, 7, 2, 1][mode]);
    core.intraSmall(AT, size, mode, has.bits);
    wanted(size, size, plain.intraSmall(before, size, mode, has, largest));
  },
  'intra 16x16 and chroma'(random, { before, wanted, largest }) {
    const [[width, height], mode] = [
      random.pick([
        [16, 16],
        [8, 8],
        [8, 16],
      ]),
      random.between(0, 3),
    ];
    const has = availability(random, [2, 17, 0, 23][mode]);
    core.intraLarge(AT, width, height, mode, has.bits);
    wanted(width, height, plain.intraLarge(before, width, height, mode, has, largest));
  },
  deblocking({ between, pick }, { before, expected, largest, depth }) {
    const [isChroma, isVertical, isStrong] = [between(0, 1), between(0, 1), between(0, 2) === 0];
    const strengths = new Uint8Array(memory.buffer, VALUES, 16);
    for (const line of range(0, 16)) strengths[line] = isStrong ? pick([0, 3, 4]) : between(0, 3);
    const [offsetA, offsetB] = [pick([0, 12]), pick([0, 12])];
    const qps = [pick([17, 29, 41, 51]), pick(offsetA || offsetB ? [17, 51] : [15, 29])];
    core.deblock(AT, isChroma, isVertical, VALUES, isStrong, ...qps, offsetA, offsetB);
    for (const plane of range(0, 1 + isChroma)) {
      const [[alpha, , tc0], [, beta]] = [offsetA, offsetB].map(
        (offset) => THRESHOLDS[Math.min(qps[plane] + offset, 51)],
      );
      for (const line of range(0, isChroma ? 8 : 16)) {
        const place = (step) => (isVertical ? [step, plane * CR_LINE + line] : [line, plane * CR_LINE + step]);
        const [p, q] = [
          [-1, -2, -3, -4],
          [0, 1, 2, 3],
        ].map((steps) => steps.map((step) => before(...place(step))));
        const [bS, scale] = [isStrong && strengths[line] ? 4 : strengths[line], 1 << (depth - 8)];
        const edge = { bS, isChroma, alpha: alpha * scale, beta: beta * scale, tc0: tc0[bS - 1] * scale, largest };
        plain.deblockSide(p, q, 1, edge).forEach((sample, step) => expected.set(...place(-1 - step), sample));
        plain.deblockSide(q, p, -1, edge).forEach((sample, step) => expected.set(...place(step), sample));
      }
    }
  },
};

function planeOf(samples, stride = STRIDE) {
  const indexOf = (x, y) => (ORIGIN + y * stride) / samples.BYTES_PER_ELEMENT + x;
  return { get: (x, y) => samples[indexOf(x, y)], set: (x, y, value) => (samples[indexOf(x, y)] = value) };
}

const bytesOf = (samples) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
const ALL_CASES = Object.keys(KERNELS).flatMap((kernel) => [8, 9, 10].map((depth) => [kernel, depth]));
const RELAXED_CASES = ['luma interpolation', 'chroma interpolation', 'weighting'].map((kernel) => [kernel, 8]);
const BUILDS = [
  ['strict', 'kernels.ts', {}, ALL_CASES],
  ...(canRunRelaxed() ? [['relaxed', 'inter-kernels.ts', { RELAXED: true }, RELAXED_CASES]] : []),
];

describe.each(BUILDS)('%s SIMD', (_, file, flags, cases) => {
  beforeAll(async () => {
    const { binary } = await compileCore(`test/core/avc/${file}`, flags);
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    core.init(SCRATCH, JOB);
  }, 180_000);

  test.each(cases)('H.264 %s at %i bits follows the formulas', (kernel, depth) => {
    const random = seededChoices(depth);
    const Samples = depth === 8 ? Uint8Array : Uint16Array;
    const [target, source] = [TARGET, SOURCE].map(
      (at) => new Samples(memory.buffer, at, PLANE_BYTES / Samples.BYTES_PER_ELEMENT),
    );
    core.setDepth(depth);
    let changed = 0;
    for (let index = 0; index < CASES; index++) {
      for (const samples of [target, source]) samples.set(samples.map(sampleSource(random, depth)));
      const [before, after] = [target.slice(), target.slice()];
      const expected = planeOf(after);
      const wanted = (width, height, sampleAt, { top = 0, spoilt = 0 } = {}) => {
        for (const y of range(0, height)) {
          for (const x of range(0, Math.max(width, spoilt))) {
            expected.set(x, top + y, x < width ? sampleAt(x, y) : planeOf(target).get(x, top + y));
          }
        }
      };
      const planes = {
        before: planeOf(before).get,
        source: planeOf(source),
        second: planeOf(source, SECOND_STRIDE).get,
      };
      KERNELS[kernel](random, { ...planes, expected, wanted, depth, largest: (1 << depth) - 1 });
      expect(bytesOf(target).equals(bytesOf(after)), `case ${index}`).toBe(true);
      if (!bytesOf(before).equals(bytesOf(after))) changed++;
    }
    expect(changed).toBeGreaterThan(CASES / 4);
  });
});
