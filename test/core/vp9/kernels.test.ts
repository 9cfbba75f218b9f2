import { beforeAll, describe, expect, test } from 'vitest';
import { Mode, TxSize, TxType } from '../../../src/core/vp9/symbols.js';
import { VP9_LAYOUT } from '../../../tools/build/binaries.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { canRunRelaxed } from '../../../tools/support/kernel-cases.js';
import { seededChoices } from '../../../tools/support/random.js';

const [SCRATCH, SIMD, PLAIN, SOURCE, RECORD] = [4, 8, 10, 12, 14].map((pages) => pages << 16);
const SIDE = 144;
const SIZES = [TxSize.T4x4, TxSize.T8x8, TxSize.T16x16, TxSize.T32x32];

describe.each([
  { name: '8 bits', WIDE: false, depths: [8] },
  { name: '10 and 12 bits', WIDE: true, depths: [10, 12] },
])("VP9's kernels for $name equal their twins", ({ WIDE, depths }) => {
  const memory = new WebAssembly.Memory({ initial: 16, maximum: 16 });
  const Samples = WIDE ? Uint16Array : Uint8Array;
  const [simd, plain, source] = [SIMD, PLAIN, SOURCE].map((at) => new Samples(memory.buffer, at, SIDE * SIDE));
  const [simdBytes, plainBytes] = [SIMD, PLAIN].map((at) => Buffer.from(memory.buffer, at, simd.byteLength));
  const levels = new Int32Array(memory.buffer, RECORD + 12, 1024);
  const { between, pick } = seededChoices(depths[0]);
  /** Any samples, and only the extremes. */
  const noises = depths.flatMap((depth) =>
    [() => between(0, (1 << depth) - 1), () => pick([0, (1 << depth) - 1])].map((sample) => ({
      depth,
      noise: Samples.from({ length: 2 * simd.length }, sample),
    })),
  );
  let core;

  beforeAll(async () => {
    const flags = { ...VP9_LAYOUT, WIDE, RELAXED: !WIDE && canRunRelaxed(), isUnoptimized: true };
    const { binary } = await compileCore('src/core/vp9/twins.ts', flags);
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    core.init(SCRATCH, SIDE * Samples.BYTES_PER_ELEMENT);
  }, 120_000);

  /** Compares the whole planes. Returns false, and compares nothing, if the twin says that the case does not conform. */
  function compare(kernel, args, { depth, noise } = pick(noises)) {
    for (const plane of [simd, source]) plane.set(noise.subarray(between(0, plane.length)).subarray(0, plane.length));
    plain.set(simd);
    core.choose(true, depth, PLAIN);
    const conforms = core[kernel](...args) !== 0;
    core.choose(false, depth, SIMD);
    core[kernel](...args);
    if (conforms) expect(simdBytes.equals(plainBytes), `${kernel} ${args} at ${depth} bits`).toBe(true);
    return conforms;
  }

  test.each(SIZES)('intra prediction of size %i, also at the edges of the frame', (size) => {
    for (let mode = Mode.Dc; mode <= Mode.TrueMotion; mode++) {
      for (let round = 0; round < 12; round++) {
        const [columns, rows] = [pick([5, 7, 12]), pick([5, 7, 12])];
        const [x, y] = [pick([0, 32, 32]), pick([0, 32, 32])];
        compare('intra', [RECORD, size, mode, x, y, between(0, 1), columns, rows]);
      }
    }
  });

  test.each([...SIZES.map((size) => [size, false]), [TxSize.T4x4, true]])(
    'transforms of size %i, lossless: %s',
    (size, isLossless) => {
      const rounds = 200 >> size;
      let compared = 0;
      for (let round = 0; round < rounds; round++) {
        const input = pick(noises);
        const type = size === TxSize.T32x32 || isLossless ? TxType.DctDct : round % 4;
        const [width, height] = [0, 0].map(() => 1 << between(0, size + 2));
        const places = new Set(
          Array.from({ length: pick([1, 3, 20, 600]) }, () => (between(0, width - 1) << 5) | between(0, height - 1)),
        );
        const steps = isLossless ? [4, 4] : [between(4, 60), between(4, 60)];
        // Up to the whole range, where some cases stop conforming.
        const largest = Math.ceil((pick([1, 20, 128]) << input.depth) / Math.max(...steps) / Math.sqrt(places.size));
        const words = [...places]
          .toSorted((a, b) => a - b)
          .map((place) => ((pick([1, -1]) * between(1, largest)) << 10) | place);
        levels.set(words);
        if (compare('residual', [RECORD, size, type, words.length, ...steps, isLossless], input)) compared++;
      }
      expect(compared).toBeGreaterThan(rounds / 2);
    },
  );

  test.each([4, 8, 16, 32, 64])('interpolation %i samples wide', (width) => {
    for (let round = 0; round < 64; round++) {
      const filters = 16 * (round >> 4);
      const [xFilter, yFilter] = [round, pick([0, between(1, 15)])].map((position) => filters + (position & 15));
      const height = pick(width > 8 ? [4, 8] : [4, 12, 64]);
      compare('inter', [SOURCE, width, height, xFilter, yFilter, 16, 16, between(0, 1)]);
    }
  });

  test('interpolation from a reference of another size', () => {
    for (let round = 0; round < 100; round++) {
      const [xFilter, yFilter] = [0, 0].map(() => 16 * (round % 4) + between(0, 15));
      const steps = [0, 0].map(() => pick([1, 32, between(1, 32)]));
      compare('inter', [SOURCE, pick([4, 8]), pick([4, 8, 64]), xFilter, yFilter, ...steps, between(0, 1)]);
    }
  });
});
