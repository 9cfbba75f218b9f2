import { describe, expect, test } from 'vitest';
import { GrainOutput } from '../../../src/codecs/av1/decoding/grain-job.js';
import { FrameBuffer } from '../../../src/codecs/superblock/frame-buffer.js';
import { ALL_LINES, Frame, Task } from '../../../src/core/av1/structures.js';
import { Heap } from '../../../src/engine/wasm/heap.js';
import { Struct } from '../../../src/engine/wasm/struct.js';
import { chromaShifts } from '../../../src/picture/picture-format.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { seededChoices } from '../../../tools/support/random.js';

const CASES = 40;
const [SCRATCH, HEAP] = [0x20000, 0x200000];
const frameStruct = new Struct(Frame, ['finalSleepers', 'isParsed', 'parsedSleepers', 'MiCols', 'MiRows']).with({
  finalLines: ALL_LINES,
  cdfs: 0,
  motion: 0,
  segmentIds: 0,
});

function randomGrain({ between, pick }) {
  const lag = between(0, 3);
  const strength = pick([10, 127]);
  const plane = (index) => ({
    points: [between(0, 80), between(81, 160), pick([200, 255])]
      .slice(pick([0, 0, 0, 2, 3]))
      .map((value) => ({ value, scaling: pick([255, between(0, 255)]) })),
    ar_coeffs: Array.from({ length: 2 * lag * (lag + 1) + Math.sign(index) }, () => between(-strength, strength)),
    mult: between(-128, 127),
    luma_mult: between(-128, 127),
    offset: between(-256, 255),
  });
  return {
    grain_seed: between(0, 0xffff),
    planes: [0, 1, 2].map(plane),
    chroma_scaling_from_luma: between(0, 3) === 0,
    ScalingShift: between(8, 11),
    ar_coeff_lag: lag,
    ar_coeff_shift: between(6, 9),
    grain_scale_shift: between(0, 3),
    overlap_flag: between(0, 3) > 0,
    clip_to_restricted_range: between(0, 1) === 0,
  };
}

function samplesOf(frame) {
  const lines = frame.layout.planes.flatMap(({ width, height }, plane) =>
    Array.from({ length: height }, (_, y) => frame.line(plane, 0, y, width)),
  );
  return Buffer.concat(lines);
}

describe.each([
  { name: '8 bits', WIDE: false, depths: [8] },
  { name: '10 and 12 bits', WIDE: true, depths: [10, 12] },
])('film grain for $name', ({ WIDE, depths }) => {
  test('equals its plain twin in every format, also at odd sizes', async () => {
    const memory = new WebAssembly.Memory({ initial: 128, maximum: 128 });
    const { binary } = await compileCore('src/core/av1/grain/twins.ts', { WIDE, isUnoptimized: true });
    const core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    core.initThread(SCRATCH);
    const random = seededChoices(depths[0]);
    const { between, pick } = random;
    let changed = 0;
    for (let index = 0; index < CASES; index++) {
      const heap = new Heap(memory, HEAP);
      const [chromaFormat, bitDepth] = [pick(['4:2:0', '4:2:0', '4:2:2', '4:4:4', '4:0:0']), pick(depths)];
      const format = { codedWidth: between(1, 100), codedHeight: between(1, 70), chromaFormat, bitDepth };
      const [source, simd, plain] = [0, 1, 2].map(() => {
        const frame = new FrameBuffer(heap, { format, log2SuperblockSize: 6, savedBytes: 0, isParseOnly: false });
        frameStruct.write(heap, frame.address, frame.planes);
        return frame;
      });
      const Samples = WIDE ? Uint16Array : Uint8Array;
      const samples = new Samples(memory.buffer, source.planes.luma, source.layout.motionOffset >> Number(WIDE));
      for (let at = 0; at < samples.length; at++) samples[at] = between(0, (1 << bitDepth) - 1);

      const { x: subsampling_x, y: subsampling_y } = chromaShifts(chromaFormat);
      const NumPlanes = source.layout.planes.length;
      const sequence = { BitDepth: bitDepth, NumPlanes, subsampling_x, subsampling_y, matrix_coefficients: index % 2 };
      const grain = randomGrain(random);
      const outputOf = (apply, output) => {
        const run = ([task]) => apply(new Struct(Task).read(heap, task, 'job'));
        return samplesOf(new GrainOutput({ core: { heap }, run }, { grain, sequence, source, output }).output);
      };
      const wanted = outputOf(core.applyGrainPlainly, plain);
      expect(outputOf(core.applyGrain, simd).equals(wanted), `case ${index}`).toBe(true);
      changed += Number(!wanted.equals(samplesOf(source)));
    }
    expect(changed).toBeGreaterThan(CASES / 2);
  }, 60_000);
});
