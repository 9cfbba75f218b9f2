import { beforeAll, describe, expect, test } from 'vitest';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { range } from '../../../tools/support/fixtures.js';
import { seededChoices } from '../../../tools/support/random.js';
import { classStatistics, forwardTransform, hadamardSign, satd, scanOrder, sumOver } from './plain-kernels.js';

const [A, B, RESULT, SCRATCH] = [0x11000, 0x21000, 0x30000, 0x40000];
/** In samples. */
const STRIDE = 80;
const SIDES = [4, 8, 12, 16, 24, 32, 48, 64];
const CASES = 40;

const memory = new WebAssembly.Memory({ initial: 8, maximum: 8 });
let core;

beforeAll(async () => {
  const { binary } = await compileCore('test/core/encoder/kernel-exports.ts', {});
  core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
}, 180_000);

describe.each([8, 10])('at %i bits', (depth) => {
  const Samples = depth === 8 ? Uint8Array : Uint16Array;
  const stride = STRIDE * Samples.BYTES_PER_ELEMENT;
  const largest = (1 << depth) - 1;
  const [a, b] = [A, B].map((address) => new Samples(memory.buffer, address - stride - 16, 68 * STRIDE));
  const origin = STRIDE + 16 / Samples.BYTES_PER_ELEMENT;
  const sample = (x, y) => a[origin + y * STRIDE + x];
  const difference = (x, y) => sample(x, y) - b[origin + y * STRIDE + x];

  /** Noise, or the largest differences with the signs of one frequency, which drive each sum to its limit. */
  function* cases() {
    core.init(SCRATCH, depth);
    for (const seed of range(0, CASES)) {
      const random = seededChoices(seed);
      const { between, pick } = random;
      const [u, v, spread] = [pick([0, between(0, 7)]), pick([0, between(0, 7)]), pick([3, largest])];
      const isWorst = seed % 2 === 0;
      const polarity = pick([-1, 1]);
      for (let at = 0; at < a.length; at++) {
        const sign = hadamardSign(u, at % STRIDE) * hadamardSign(v, Math.floor(at / STRIDE) - 1);
        a[at] = isWorst ? largest * Number(sign === polarity) : between(0, spread);
        b[at] = isWorst ? largest - a[at] : between(0, spread);
      }
      yield { ...random, width: seed < 4 ? 64 : pick(SIDES), height: seed < 4 ? 64 : pick(SIDES) };
    }
  }

  test.each([
    ['runSad', (width, height) => sumOver(width, height, (x, y) => Math.abs(difference(x, y)))],
    ['runSsd', (width, height) => sumOver(width, height, (x, y) => difference(x, y) ** 2)],
    ['runSatd', (width, height) => satd(difference, width, height)],
  ])('%s equals its plain twin', (name, plain) => {
    for (const { width, height } of cases()) {
      expect(core[name](A, B, stride, width, height) >>> 0, `${width}x${height}`).toBe(plain(width, height));
    }
  });

  test.each([
    [2, true],
    [2, false],
    [3, false],
    [4, false],
    [5, false],
  ])('the transform of log2 size %i (DST: %s) and its scan equal their plain twins', (log2Size, isDst) => {
    const size = 1 << log2Size;
    for (const { between } of cases()) {
      const error = core.runTransform(A, B, stride, log2Size, isDst);
      expect(error).toBe(sumOver(size, size, (x, y) => difference(x, y) ** 2));
      const rows = forwardTransform(difference, log2Size, depth, (k, x) => core.weight(log2Size, isDst, k, x));
      const scan = between(0, 2);
      const subBlocks = scanOrder(size / 4, scan).map(([left, top]) =>
        scanOrder(4, scan).map(([x, y]) => rows[4 * top + y][4 * left + x]),
      );
      core.runScan(log2Size, scan, -1);
      expect(range(0, size * size).map((step) => core.scanned(step))).toEqual(subBlocks.flat());

      const threshold = Math.abs(subBlocks.flat()[between(0, size * size - 1)]);
      const found = core.runScan(log2Size, scan, threshold);
      expect(subBlocks.map((_, index) => ((found >> BigInt(index)) & 1n) === 1n)).toEqual(
        subBlocks.map((values) => values.some((value) => Math.abs(value) > threshold)),
      );
    }
  });

  test('the statistics for SAO equal their plain twins', () => {
    const result = new Int32Array(memory.buffer, RESULT, 64);
    const error = (x, y) => 0 - difference(x, y);
    for (const { between, pick, height } of cases()) {
      const width = pick([64, between(2, 64)]);
      const [dx, dy] = pick([[1, 0], ...[-1, 0, 1].map((across) => [across, 1])]);
      const shape = (x, y) =>
        Math.sign(sample(x, y) - sample(x - dx, y - dy)) + Math.sign(sample(x, y) - sample(x + dx, y + dy));
      core.runEdges(RESULT, A, B, stride, dy * stride + dx * Samples.BYTES_PER_ELEMENT, width, height);
      expect([...result.subarray(0, 8)]).toEqual(classStatistics([-2, -1, 1, 2], shape, error, width, height));

      core.runBands(RESULT, A, B, stride, width, height);
      const band = (x, y) => sample(x, y) >> (depth - 5);
      expect([...result]).toEqual(classStatistics(range(0, 32), band, error, width, height));
    }
  });
});
