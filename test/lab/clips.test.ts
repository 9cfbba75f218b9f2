import { Worker } from 'node:worker_threads';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { expect, test } from 'vitest';
import { runExperiment } from '../../src/lab/experiment.js';
import { openClip } from '../../src/clips/open-clip.js';
import { planOf } from '../../src/lab/plan.js';
import { conditionsOf } from '../../src/lab/summary.js';
import { collect, fixture, join } from '../../tools/support/fixtures.js';

const FRAME = join(Buffer.from('FRAME\n'), new Uint8Array(16 * 16 * 1.5));
const y4m = (tags) => join(Buffer.from(`YUV4MPEG2 W16 H16 ${tags}\n`), FRAME, FRAME, FRAME);

async function read(source, options?) {
  const clip = await openClip(source, options);
  try {
    const [first] = await collect(clip.frames);
    return { ...clip, ...first };
  } finally {
    clip.close();
  }
}

test.each([
  ['F30000:1001 A4:3', { frameRate: 30_000 / 1001, pixelAspectRatio: 4 / 3 }],
  ['F30', { frameRate: 30 }],
  ['F0:0 A0:0', { frameRate: 25, pixelAspectRatio: undefined }],
  [' Ib  C420paldv ', { fieldOrder: 'bottom-first', chromaLocation: 2 }],
  ['C420', { chromaLocation: 1 }],
  ['', { chromaLocation: 1 }],
  ['C420mpeg2', { chromaLocation: 0 }],
  ['XYSCSS=420MPEG2', { chromaLocation: 0 }],
  ['XCOLORRANGE=FULL\r', { colorSpace: { fullRange: true } }],
])('reads the Y4M tags %j', async (tags, expected) => {
  expect(await read(y4m(tags))).toMatchObject(expected);
});

test.each([
  ['F30/1', /rate "F30\/1" is no ratio/],
  ['F30:0', /rate "F30:0" is no ratio/],
  ['F1:3600', /rate "F1:3600" is no ratio from F1:1000/],
  ['Awide', /sample shape "Awide"/],
  ['C411', /colour format "411"/],
])('refuses the Y4M tag %s', async (tag, message) => {
  await expect(read(y4m(tag))).rejects.toThrow(message);
});

test.each([
  [1023, []],
  [1024, [expect.stringMatching(/states 10 bits, but frame 1 has samples above 1023/)]],
])('a sample of %i in 10-bit Y4M gives the warnings %j', async (peak, expected) => {
  const frames = [0, peak, peak].flatMap((last) => [
    Buffer.from('FRAME\n'),
    Buffer.from(Uint16Array.of(0, 0, 0, 0, 0, last).buffer),
  ]);
  const warnings = [];
  await read(join(Buffer.from('YUV4MPEG2 W2 H2 C420p10\n'), ...frames), {
    warning: ({ message }) => warnings.push(message),
  });
  expect(warnings).toEqual(expected);
});

test('says where a clip ends, and that bare samples must be Y4M', async () => {
  await expect(read(y4m(''), { frames: { start: 7, end: 9 } })).rejects.toThrow(/no frame 7. Start at frame 2 or/);
  await expect(read(new Uint8Array(999).fill(128))).rejects.toThrow(/must be Y4M/);
});

test.each([
  ['mbaff', 'top-first'],
  ['mbaff-temporal', 'bottom-first'],
  ['baseline', undefined],
])('takes the field order of %s.h264 from its frames', async (name, order) => {
  expect((await read(fixture(`avc/${name}.h264`))).fieldOrder).toBe(order);
});

test.each([
  ['F24:1', 57_600],
  ['F30000:1001', 60_000],
  ['F24000:1001', 72_000],
])('an MP4 file of %s has a whole number of ticks for each picture', async (tags, timescale) => {
  const frames = { start: 0, end: 1 };
  const clips = [{ name: 'clip', source: new Blob([y4m(tags)]) }];
  const plans = [planOf({ references: 1, bFrames: 1, tools: ['sao=off'] })];
  // A thread cannot read TypeScript, so it gets the built script.
  const workers = { count: 1, create: () => new Worker('./dist/lib/src/lab/trial-worker.js') };
  const experiment = { kind: 'comparison', clips, plans, frames, longestSide: 16 };
  const { streams, comparison } = (await runExperiment(experiment, workers, () => {})).result;
  const input = new Input({ source: new BufferSource(await streams.test[0].arrayBuffer()), formats: ALL_FORMATS });
  expect(await (await input.getPrimaryVideoTrack()).getTimeResolution()).toBe(timescale);
  expect(conditionsOf(comparison)).toBe('16x16, 1 frame, 1 B frame, 1 reference');
});
