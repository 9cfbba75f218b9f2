import { beforeAll, describe, expect, test } from 'vitest';
import { Mode, TxSize, TxType } from '../../../src/core/av1/symbols.js';
import { AV1_LAYOUT } from '../../../tools/build/binaries.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { seededChoices } from '../../../tools/support/random.js';

const MB = 1 << 20;
const [SCRATCH, SIMD, PLAIN, LUMA, RECORD] = [1, 2, 2.25, 2.5, 2.75].map((megabytes) => megabytes * MB);
const SIDE = 144;
const ORIGIN = 8 * SIDE + 8;
const NO_MATRIX = 15;
const SIZES = Array.from({ length: TxSize.T64x16 + 1 }, (_, size) => {
  const [width, height] = TxSize[size].slice(1).split('x').map(Number);
  return { size, width, height };
});
const UP_TO_32 = SIZES.filter(({ width, height }) => Math.max(width, height) <= 32);

function typesOf({ width, height }) {
  const longest = Math.max(width, height);
  if (longest > 16) return longest === 64 ? [TxType.DctDct] : [TxType.DctDct, TxType.Identity];
  return Array.from({ length: 16 }, (_, type) => type);
}

describe.each([
  { name: '8 bits', WIDE: false, depths: [8] },
  { name: '10 and 12 bits', WIDE: true, depths: [10, 12] },
])('reconstruction for $name', ({ WIDE, depths }) => {
  const memory = new WebAssembly.Memory({ initial: 48, maximum: 48 });
  const Samples = WIDE ? Uint16Array : Uint8Array;
  const bytes = Samples.BYTES_PER_ELEMENT;
  const [simd, plain, luma] = [SIMD, PLAIN, LUMA].map((at) => new Samples(memory.buffer, at, SIDE * SIDE));
  const [simdBytes, plainBytes] = [SIMD, PLAIN].map((at) => Buffer.from(memory.buffer, at, simd.byteLength));
  const { between, pick } = seededChoices(depths[0]);
  /** For each depth: any samples, and only the extremes. */
  const noises = new Map(
    depths.map((depth) => {
      const largest = (1 << depth) - 1;
      const makers = [() => between(0, largest), () => pick([0, largest])];
      return [depth, makers.map((maker) => Samples.from({ length: 2 * simd.length }, maker))];
    }),
  );
  let core;

  beforeAll(async () => {
    const flags = { ...AV1_LAYOUT, WIDE, isUnoptimized: true };
    const { binary } = await compileCore('src/core/av1/reconstruction-twins.ts', flags);
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    core.init(SCRATCH, SIDE * bytes);
  }, 120_000);

  function scramble(plane, depth) {
    plane.set(pick(noises.get(depth)).subarray(between(0, plane.length)).subarray(0, plane.length));
  }

  /** Returns false if the twin says that the case does not conform. Then only the samples around the block count. */
  function compare(kernel, args, depth, { size, width, height }) {
    const [above, left] = [width, height].map((side) => pick([0, side, 2 * side, 4 * between(1, side / 2)]));
    scramble(simd, depth);
    plain.set(simd);
    core.choose(true, depth, SIMD + ORIGIN * bytes, size, above, left);
    core[kernel](...args);
    core.choose(false, depth, PLAIN + ORIGIN * bytes, size, above, left);
    const conforms = core[kernel](...args) !== 0;
    for (const plane of conforms ? [] : [simd, plain]) {
      for (let y = 0; y < height; y++) plane.fill(0, ORIGIN + y * SIDE, ORIGIN + y * SIDE + width);
    }
    if (!simdBytes.equals(plainBytes)) {
      const at = simd.findIndex((sample, index) => sample !== plain[index]) - ORIGIN;
      const shape = `${width}x${height}, ${depth} bits, edges of ${above} and ${left}`;
      const place = `${kernel}(${args}), ${shape}, at ${at % SIDE},${Math.floor(at / SIDE)}`;
      expect(simd[ORIGIN + at], place).toBe(plain[ORIGIN + at]);
    }
    return conforms;
  }

  test('every mode equals its plain twin', () => {
    for (const shape of SIZES) {
      for (let mode = Mode.Dc; mode <= Mode.Paeth; mode++) {
        for (let delta = -3; delta <= 3; delta++) {
          for (const filter of [0, 1, 2]) compare('byMode', [mode, delta, filter], pick(depths), shape);
        }
      }
    }
  });

  test('the recursive filter equals its plain twin', () => {
    for (let index = 0; index < 300; index++) compare('recursively', [index % 5], pick(depths), pick(UP_TO_32));
  });

  test('palettes equal their plain twin', () => {
    for (const shape of SIZES) {
      const depth = pick(depths);
      new Uint16Array(memory.buffer, RECORD, 8).forEach((_, i, colors) => (colors[i] = between(0, (1 << depth) - 1)));
      new Uint8Array(memory.buffer, RECORD + 16, 64 * 64).forEach((_, i, map) => (map[i] = between(0, 7)));
      compare('fromPalette', [RECORD, RECORD + 16], depth, shape);
    }
  });

  test('chroma from luma equals its plain twin', () => {
    for (let index = 0; index < 300; index++) {
      const [depth, shape, subX] = [pick(depths), pick(UP_TO_32), between(0, 1)];
      const known = [shape.width, shape.height].map((side) => pick([side, 4 * between(1, side / 4)]));
      scramble(luma, depth);
      compare('fromLuma', [LUMA, subX, between(0, subX), ...known, between(-16, 16)], depth, shape);
    }
  });

  function writeTransform({ size, width, height }, type, largestLevel) {
    const lasts = [width, height].map((side) => Math.min(side, 32) - 1);
    const [lastColumn, lastRow] = lasts.map((last) => pick([0, last, last >> 1, last >> 2, between(0, last)]));
    const places = Array.from({ length: pick([1, 3, 40]) }, () => (between(0, lastColumn) << 6) | between(0, lastRow));
    const words = [...new Set(places)].map((place) => ((pick([-1, 1]) * between(1, largestLevel)) << 11) | place);
    new Uint8Array(memory.buffer, RECORD + 5).set([size, type, lastColumn, lastRow, 0, words.length, 0]);
    new Int32Array(memory.buffer, RECORD + 12).set(words);
  }

  test('every transform equals its plain twin, up to the limits of a conforming stream', () => {
    const verdicts = SIZES.flatMap((shape) => {
      const types = typesOf(shape);
      return Array.from({ length: 96 }, (_, index) => {
        const depth = pick(depths);
        writeTransform(shape, types[index % types.length], pick([5, 50, 100, 200, 500, 1000, (1 << 20) - 1]));
        const [dc, ac] = [0, 1].map(() => between(4, 100) << (depth - 8));
        core.quantize(dc, ac, pick([NO_MATRIX, between(0, NO_MATRIX)]), between(0, 1), shape.size);
        return compare('residual', [RECORD, false], depth, shape);
      });
    });
    const share = verdicts.filter(Boolean).length / verdicts.length;
    expect(share).toBeGreaterThan(0.7);
    expect(share).toBeLessThan(1);
  });

  test('the lossless transform equals its plain twin', () => {
    core.quantize(4, 4, NO_MATRIX, false, TxSize.T4x4);
    const verdicts = Array.from({ length: 200 }, () => {
      const depth = pick(depths);
      writeTransform(SIZES[TxSize.T4x4], TxType.DctDct, pick([3, 1 << (depth - 1)]));
      return compare('residual', [RECORD, true], depth, SIZES[TxSize.T4x4]);
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(150);
  });

  test('a matrix and its mirror image come out of the packed table', () => {
    const firstRow = (size, width) => {
      core.quantize(0, 0, 0, false, size);
      return Array.from({ length: width }, (_, column) => core.weightAt(column, 0));
    };
    expect(firstRow(TxSize.T4x8, 4)).toEqual([32, 42, 75, 91]);
    expect(firstRow(TxSize.T8x4, 8)).toEqual([32, 33, 37, 49, 65, 80, 91, 104]);
  });
});
