import { beforeAll, describe, expect, test } from 'vitest';
import { ALL_LINES, Frame, Job, Reference } from '../../../src/core/av1/structures.js';
import { CompoundType, RefFrame, WarpType } from '../../../src/core/av1/symbols.js';
import { AV1_LAYOUT } from '../../../tools/build/binaries.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { seededChoices } from '../../../tools/support/random.js';

const CASES = 40;
const UNSCALED = 1 << 14;
/** Each plane has room for a square of this side. The frames are smaller. */
const SIDE = 160;
const [WIDTH, HEIGHT] = [149, 139];
const MB = 1 << 20;
const [JOB, REFERENCES, SCRATCH] = [MB, MB + 1024, 2 * MB];
const [SIMD, PLAIN, ...SOURCES] = [0, 1, 2, 3].map((index) => 4 * MB + (index * MB) / 4);
const HEAD_BYTES = 128;

const memory = new WebAssembly.Memory({ initial: 80, maximum: 80 });

function write(address, Shape, fields) {
  new Int32Array(memory.buffer, address).set(Object.values({ ...new Shape(), ...fields }));
}

// The range of a block's sides, as logarithms from 0 for four samples.
const KINDS = {
  'one prediction': { ref1: RefFrame.None, types: [CompoundType.Average], sides: [0, 5] },
  averages: { ref1: RefFrame.Last2, types: [CompoundType.Average], sides: [1, 5] },
  weights: { ref1: RefFrame.Last2, types: [CompoundType.Distance, CompoundType.Difference], sides: [1, 5] },
  wedges: { ref1: RefFrame.Last2, types: [CompoundType.Wedge], sides: [1, 3] },
  'inter-intra blends': { ref1: RefFrame.Intra, types: [CompoundType.Wedge, CompoundType.Intra], sides: [1, 3] },
};

function randomReference({ between, pick }, frame) {
  const scale = () => pick([2 * UNSCALED, between(UNSCALED / 16, 2 * UNSCALED)]);
  const slant = () => pick([between(-500, 500), between(-8192, 8192)]);
  const shift = () => between(-9 << 16, 9 << 16);
  const isScaled = between(0, 5) === 0;
  return {
    frame,
    orderHint: between(0, 12),
    xScale: isScaled ? scale() : UNSCALED,
    yScale: isScaled ? scale() : UNSCALED,
    gmType: between(0, 4) ? WarpType.Identity : WarpType.Affine,
    gm_params0: shift(),
    gm_params1: shift(),
    gm_params2: 65_536 + slant(),
    gm_params3: slant(),
    gm_params4: slant(),
    gm_params5: 65_536 + slant(),
  };
}

function randomVector({ between, pick }) {
  const part = () => pick([0, 16 * between(-3, 3), between(-99, 99), between(-99, 99), between(-999, 999)]);
  return between(0, 30) ? (part() & 0xffff) | (part() << 16) : pick([0x7fff_7fff, 0x8000_8000, 0x8001_7ff3]);
}

describe.each([
  { name: '8 bits', WIDE: false, depths: [8] },
  { name: '10 and 12 bits', WIDE: true, depths: [10, 12] },
])('inter prediction for $name', ({ WIDE, depths }) => {
  const Samples = WIDE ? Uint16Array : Uint8Array;
  const stride = SIDE * Samples.BYTES_PER_ELEMENT;
  const samplesOf = (frame) => new Samples(memory.buffer, frame + HEAD_BYTES, 3 * SIDE * SIDE);
  let core;

  beforeAll(async () => {
    const flags = { ...AV1_LAYOUT, WIDE, isUnoptimized: true };
    const { binary } = await compileCore('src/core/av1/inter/twins.ts', flags);
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    core.init(SCRATCH);
    for (const frame of [SIMD, PLAIN, ...SOURCES]) {
      const [luma, cb, cr] = [0, 1, 2].map((plane) => frame + HEAD_BYTES + plane * SIDE * stride);
      const sizes = { lumaStride: stride, chromaStride: stride, width: WIDTH, height: HEIGHT };
      write(frame, Frame, { finalLines: ALL_LINES, luma, cb, cr, ...sizes });
    }
  }, 60_000);

  /** The second reference has only the extremes, which make the largest sums. */
  function fillFrames({ between }, largest) {
    for (const frame of [SIMD, ...SOURCES]) {
      const samples = samplesOf(frame);
      for (let i = 0; i < samples.length; i++)
        samples[i] = frame === SOURCES[1] ? largest * between(0, 1) : between(0, largest);
    }
    samplesOf(PLAIN).set(samplesOf(SIMD));
  }

  test.each(Object.entries(KINDS))('with %s equals its plain twin', (name, { ref1, types, sides: [least, most] }) => {
    const random = seededChoices(name.length);
    const { between, pick } = random;
    for (const BitDepth of depths) {
      fillFrames(random, (1 << BitDepth) - 1);
      for (let index = 0; index < CASES / depths.length; index++) {
        const width = index > 0 ? between(least, Math.min(most, 3)) : most;
        const height = Math.min(Math.max(width + between(-1, 1), least), most);
        const [column, row] = [width, height].map((log2) => between(0, 31) & (-1 << log2));
        const filters = [between(0, 3), between(0, 3)];
        const vectors = [randomVector(random), randomVector(random)];
        core.describe(column, row, width, height, ref1, ...vectors, ...filters, pick(types), between(0, 15), index & 1);
        for (const refFrame of [RefFrame.Last, RefFrame.Last2]) {
          const fields = randomReference(random, pick(SOURCES));
          write(REFERENCES + 4 * refFrame * Object.keys(new Reference()).length, Reference, fields);
        }
        const [subsampling_x, subsampling_y] = [Number(index % 4 > 0), Number(index % 4 > 1)];
        const job = { references: REFERENCES, BitDepth, subsampling_x, subsampling_y, MiCols: 38, MiRows: 36 };
        for (const target of [SIMD, PLAIN]) {
          write(JOB, Job, { ...job, target, OrderHint: 5, OrderHintBits: 6 });
          (target === SIMD ? core.simd : core.plain)(JOB);
        }
        const [simd, plain] = [SIMD, PLAIN].map((at) => Buffer.from(memory.buffer, at + HEAD_BYTES, 3 * SIDE * stride));
        expect(simd.equals(plain), `case ${index} at ${BitDepth} bits`).toBe(true);
      }
    }
  });
});
