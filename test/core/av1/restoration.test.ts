import { beforeAll, describe, expect, test } from 'vitest';
import { restorationBytes } from '../../../src/core/av1/restoration/memory.js';
import { Frame, Job, Restoration, RestorationType } from '../../../src/core/av1/structures.js';
import { AV1_LAYOUT } from '../../../tools/build/binaries.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { canRunRelaxed } from '../../../tools/support/kernel-cases.js';
import { seededChoices } from '../../../tools/support/random.js';

const CASES = 18;
const HEAP_START = 1 << 20;
const SUBSAMPLINGS = [
  [1, 1],
  [1, 0],
  [0, 0],
];
const SIZES = [
  [1, 1],
  [16, 9],
  [23, 57],
  [41, 58],
  [17, 131],
  [64, 64],
  [130, 18],
  [259, 10],
  [100, 70],
];

const memory = new WebAssembly.Memory({ initial: 64, maximum: 64 });
const bytes = new Uint8Array(memory.buffer);
let free;

function allocate(size) {
  const at = free;
  free += (size + 127) & ~63;
  return at;
}

function place(array) {
  const at = allocate(array.byteLength);
  bytes.set(new Uint8Array(array.buffer), at);
  return at;
}

const wordsOf = (Struct, fields) => Object.values({ ...new Struct(), ...fields });
const placeWords = (words) => place(Int32Array.from(words));
const listOf = (length, make) => Array.from({ length }, make);
const wholeUnits = (samples) => (samples + 63) & ~63;

/** Three planes of the size of luma, whatever the subsampling. */
function makeFrame(width, height, depth, source) {
  const Samples = depth > 8 ? Uint16Array : Uint8Array;
  const pitch = wholeUnits(width);
  const count = pitch * wholeUnits(height);
  const luma = allocate(3 * count * Samples.BYTES_PER_ELEMENT);
  const samples = new Samples(memory.buffer, luma, 3 * count);
  if (source) samples.set(source.samples);
  const [stride, planeBytes] = [pitch, count].map((size) => size * Samples.BYTES_PER_ELEMENT);
  const planes = { luma, cb: luma + planeBytes, cr: luma + 2 * planeBytes, lumaStride: stride, chromaStride: stride };
  const line = (plane, y, length) => samples.subarray(plane * count + y * pitch).subarray(0, length);
  return { address: placeWords(wordsOf(Frame, planes)), samples, pitch, line };
}

/** Stretches of faint noise, strong noise, slanted stripes and extremes. */
function paint({ samples, pitch }, depth, { between, pick }) {
  const largest = (1 << depth) - 1;
  for (let start = 0; start < samples.length; start += 12 * pitch) {
    const reach = pick([1, 3, 8, 20, 60, 255]) << (depth - 8);
    const base = pick([0, largest, between(0, largest), between(0, largest)]);
    const [slope, contrast] = [between(-4, 4) / 2, pick([0, reach, 4 * reach])];
    const isExtreme = between(0, 3) === 0;
    for (let i = start; i < Math.min(start + 12 * pitch, samples.length); i++) {
      const noise = isExtreme ? reach * between(-1, 1) : between(-reach, reach);
      const stripe = ((i % pitch) + slope * Math.floor(i / pitch)) & 4 ? contrast : 0;
      samples[i] = Math.min(Math.max(base + noise + stripe, 0), largest);
    }
  }
}

function randomCdef({ between, pick }, width, height) {
  const mask = () => pick([0, 255, 255, between(0, 255)]);
  const unit = () => [
    ...listOf(8, mask),
    ...(between(0, 7) ? [between(0, 7), 0, 0, 0] : [255, 255, 255, 255]),
    0,
    0,
    0,
    0,
  ];
  const strengths = () => [pick([0, 15, between(1, 15), between(1, 15)]), pick([0, 1, 2, 4])];
  return {
    usesCdef: Number(between(0, 5) > 0),
    CdefDamping: between(3, 6),
    cdef_bits: 3,
    cdefStrengths: place(Uint8Array.from(listOf(16, strengths).flat())),
    cdefUnits: place(Uint8Array.from(listOf((wholeUnits(width) * wholeUnits(height)) >> 12, unit).flat())),
    gridStride: wholeUnits(width) >> 2,
  };
}

function randomRestoration({ between, pick }, width, height, log2Size) {
  const within = (low, high) => pick([low, high, between(low, high)]);
  const taps = () => [within(-5, 10), within(-23, 8), within(-17, 46), 0];
  const { None, Wiener, SelfGuided, Switchable } = RestorationType;
  const unit = () => [
    [pick([None, Wiener, Wiener, SelfGuided, SelfGuided]), between(0, 15), within(-96, 31), within(-32, 95)],
    [taps(), taps(), [0, 0, 0, 0]],
  ];
  const [unitCols, unitRows] = [width, height].map((side) => Math.max(1, Math.round(side / (1 << log2Size))));
  const units = place(Int8Array.from(listOf(unitCols * unitRows, unit).flat(3)));
  return wordsOf(Restoration, { type: between(0, 5) ? Switchable : None, log2Size, unitCols, unitRows, units });
}

function expectTwinsAgree(core, depth, seed) {
  const random = seededChoices(seed);
  const { between, pick } = random;
  const [width, height] = SIZES[seed % SIZES.length];
  const denominator = width >= 16 && seed % 4 === 3 ? between(9, 16) : 8;
  const codedWidth = Math.floor((8 * width + (denominator >> 1)) / denominator);
  const [subX, subY] = pick(SUBSAMPLINGS);
  const planes = listOf(pick([1, 3, 3, 3, 3]), (_, plane) => {
    const [x, y] = plane ? [subX, subY] : [0, 0];
    return { plane, y, width: (width + x) >> x, height: (height + y) >> y };
  });

  free = HEAP_START;
  bytes.fill(seed + 1, HEAP_START);
  const scratch = allocate(core.scratchBytes());
  const target = makeFrame(codedWidth, height, depth);
  paint(target, depth, random);
  const blank = () => makeFrame(width, height, depth);
  const frame = denominator === 8 ? target : blank();
  const log2Size = pick([6, 6, 7, 8]);
  const job = {
    frame: frame.address,
    target: target.address,
    BitDepth: depth,
    NumPlanes: planes.length,
    subsampling_x: subX,
    subsampling_y: subY,
    FrameWidth: codedWidth,
    FrameHeight: height,
    UpscaledWidth: width,
    SuperresDenom: denominator,
    MiCols: 2 * ((codedWidth + 7) >> 3),
    MiRows: 2 * ((height + 7) >> 3),
    restorationMemory: allocate(restorationBytes(wholeUnits(width), Number(depth > 8))),
    restorations: placeWords(
      planes.flatMap((size) => randomRestoration(random, size.width, size.height, log2Size - between(0, size.y))),
    ),
    ...randomCdef(random, codedWidth, height),
  };
  core.enter(placeWords(wordsOf(Job, job)), scratch);

  const afterCdef = makeFrame(codedWidth, height, depth, target);
  if (job.usesCdef) core.applyCdefPlain(afterCdef.address, target.address);
  const expected = blank();
  for (const { plane } of planes) {
    const sources = [target, afterCdef].map(({ address }) => {
      if (denominator === 8) return address;
      const upscaled = blank().address;
      core.upscalePlain(upscaled, address, plane);
      return upscaled;
    });
    core.restorePlain(expected.address, ...sources, plane);
  }

  // A stripe is final at once. Later ones neither read nor write its lines, and may run on another thread.
  const wiped = [];
  for (let stripe = 0; 64 * stripe - 8 < height; stripe++) {
    bytes.fill(stripe, scratch, scratch + core.scratchBytes());
    core.restoreStripe(stripe);
    for (const size of planes) {
      const bottom = Math.min((64 * stripe + 56) >> size.y, size.height);
      for (let y = Math.max(0, 64 * stripe - 8) >> size.y; y < bottom; y++) {
        const [line, wanted] = [frame, expected].map((each) => each.line(size.plane, y, size.width));
        const x = line.findIndex((sample, i) => sample !== wanted[i]);
        expect(x, `seed ${seed}, plane ${size.plane}, line ${y}`).toBe(-1);
        wiped.push(line.fill(0));
      }
    }
  }
  expect(wiped.some((line) => line.some(Boolean))).toBe(false);
}

describe.each([
  // The relaxed build has every path of the plain one, and one more.
  { name: '8 bits', flags: { RELAXED: canRunRelaxed() }, depths: [8] },
  { name: '10 and 12 bits', flags: { WIDE: true }, depths: [10, 12] },
])('CDEF, upscaling and loop restoration for $name', ({ flags, depths }) => {
  let core;

  beforeAll(async () => {
    const entry = 'src/core/av1/restoration/twins.ts';
    const { binary } = await compileCore(entry, { ...AV1_LAYOUT, ...flags, isUnoptimized: true });
    core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
  }, 60_000);

  test.each(depths)('equal their plain twins at %i bits', { timeout: 60_000 }, (depth) => {
    for (let index = 0; index < CASES; index++) expectTwinsAgree(core, depth, 1000 * depth + index);
  });
});
