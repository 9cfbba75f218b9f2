// A picture of 128x128 in 4:2:0 with its references, described by hand, for the tools to work on.
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { Struct } from '../../../src/engine/wasm/struct.js';
import { ALL_LINES, Frame, Job, Reference, Slice, Tag } from '../../../src/core/hevc/structures.js';

const SIZE = 128;
const STRIDE = 192;
const PLANE = STRIDE * SIZE;
const [JOB, SLICE, LISTS, CTB, RECORDS, MAP, LINES, SCRATCH, FRAMES] = [64, 65, 66, 68, 72, 96, 112, 128, 384].map(
  (kilobytes) => 1024 * kilobytes,
);
const FRAME_BYTES = 128 * 1024;

export async function compileProbe() {
  return WebAssembly.compile((await compileCore('test/core/extension/probe.ts', { EXTENSION: true })).binary);
}

const pack = ([x, y]) => (x & 0xffff) | (y << 16);
const unpack = (vector) => [(vector << 16) >> 16, vector >> 16];
const tagOf = (distance, refIdx = 0) => (distance & 0xffff) | (refIdx << Tag.IndexShift) | Tag.Used;

/**
 * `blocks` are the inter blocks decoded so far, as `[x, y, width, height, l0, l1]`; all else is intra. Motion is
 * `[x, y, distance = 1]`. A picture of `list0` or `list1` has a `distance`, and may have `blocks` and `samples`, which
 * is a function of x, y and the plane.
 */
export function sceneOf(module, { tools = {}, header = {}, list0 = [{ distance: 1 }], list1 = [], ...current }) {
  const memory = new WebAssembly.Memory({ initial: 24, maximum: 24 });
  const core = new WebAssembly.Instance(module, { env: { memory } }).exports;
  const bytes = new Uint8Array(memory.buffer);
  const words = new Int32Array(memory.buffer);
  const write = (shape, address, fields) => new Struct(shape).write({ words }, address, new shape(), fields);
  const mapWord = (x, y) => (MAP + (y >> 2) * SIZE + (x & ~3)) >> 2;
  const sampleAt = (frame, x, y, cIdx) => frame + 128 + cIdx * PLANE + y * STRIDE + x;

  function layOut(frame, { blocks = [], samples = () => 0 }) {
    write(Frame, frame, { readyLines: ALL_LINES, luma: frame + 128, motion: frame + 128 + 3 * PLANE });
    write(Job, JOB, {
      ...{ frame, width: SIZE, height: SIZE, CtbLog2SizeY: 6, motionMap: MAP, motionMapStride: SIZE },
      ...{ chromaFormat: 1, chromaShiftX: 1, chromaShiftY: 1, lumaDepth: 8, chromaDepth: 8, usesSimd: 1 },
      ...{ lumaStride: STRIDE, chromaStride: STRIDE, lumaToCb: PLANE, cbToCr: PLANE, unfilteredLines: LINES },
      ...tools,
    });
    for (let cIdx = 0; cIdx < 3; cIdx++)
      for (let y = 0; y < SIZE; y++)
        for (let x = 0; x < SIZE; x++) bytes[sampleAt(frame, x, y, cIdx)] = samples(x, y, cIdx);
    words.fill(0, mapWord(0, 0), mapWord(0, SIZE));
    for (const [index, [x, y, width, height, l0, l1]] of blocks.entries()) {
      const record = RECORDS + 16 * index;
      const halves = [l0, l1].map((mv) => (mv ? [pack(mv), tagOf(mv[2] ?? 1)] : [0, 0]));
      words.set(halves.flat(), record >> 2);
      for (let line = y; line < y + height; line += 4) words.fill(record, mapWord(x, line), mapWord(x + width, line));
    }
    core.keepAllMotion();
  }

  core.enter(SCRATCH, JOB, SLICE, CTB, RECORDS + 4096);
  const entryBytes = new Struct(Reference).bytes;
  for (const [at, picture] of [...list0, ...list1].entries()) {
    const frame = FRAMES + (at + 1) * FRAME_BYTES;
    const tag = tagOf(picture.distance, at < list0.length ? at : at - list0.length);
    layOut(frame, picture);
    write(Reference, LISTS + at * entryBytes, { frame, tag, lumaWeight: 1, cbWeight: 1, crWeight: 1 });
  }
  layOut(FRAMES, current);
  bytes.copyWithin(LINES, sampleAt(FRAMES, 0, 63, 0), sampleAt(FRAMES, SIZE, 63, 0));
  const lengths = { list0Length: list0.length, list1Length: list1.length };
  write(Slice, SLICE, { list0: LISTS, list1: LISTS + list0.length * entryBytes, ...lengths, ...header });

  return {
    core,
    /** Chooses the unit, and a part of it. */
    at(x, y, size, part = [x, y, size, size]) {
      core.setUnit(x, y, Math.log2(size));
      core.setPart(...part);
      return this;
    },
    /** With a `difference`, the unit has a second hypothesis. */
    direct(submode = 0, difference?) {
      core.predictAsDirect(submode, Boolean(difference), pack(difference ?? [0, 0]));
      return this;
    },
    /** The motion in each list of the part at (32, 32), where there is no merge list. */
    inferred() {
      core.infer();
      return [0, 1].map((list) => this.motionAt(32, 32, list));
    },
    /** Predicts a part with the motion of one of `blocks`. */
    predict(x, y, width, height) {
      core.predictInter(x, y, width, height, words[mapWord(x, y)]);
      return this;
    },
    candidates: (list = 0, refIdx = 0) =>
      Array.from({ length: core.countCandidates(list, refIdx) }, (_, index) => unpack(core.candidateAt(index))),
    median: (list = 0, refIdx = 0) => unpack(core.implicitPredictor(false, list, refIdx)),
    template: (list = 0, refIdx = 0) => unpack(core.implicitPredictor(true, list, refIdx)),
    /** `[x, y, reference index]`, or `null` if the list is unused. */
    motionAt(x, y, list = 0) {
      const record = (words[mapWord(x, y)] >> 2) + 2 * list;
      if (words[record + 1] === 0) return null;
      return [...unpack(words[record]), (words[record + 1] >> Tag.IndexShift) & 15];
    },
    /** The parts in a square, one letter for each 4x4 block. */
    partsAt(x, y, size) {
      const seen = [];
      const letter = (record) =>
        'abcdefghijklmnop'[seen.includes(record) ? seen.indexOf(record) : seen.push(record) - 1];
      const row = (line) => [...words.subarray(mapWord(x, line), mapWord(x + size, line))].map(letter).join('');
      return Array.from({ length: size / 4 }, (_, line) => row(y + 4 * line)).join(' ');
    },
    samplesAt: (x, y, count, cIdx = 0) => [...bytes.subarray(sampleAt(FRAMES, x, y, cIdx)).subarray(0, count)],
  };
}
