// 4:4:4 and lossless coding, beyond the samples that streams.test.ts compares.
import { expect, test } from 'vitest';
import { withTwelveBits } from '../../../tools/support/avc/rewriting.js';
import { MvVideoDecoder, readPictures } from '../../../src/entries/codec.js';
import { expectedAvc, fixture } from '../../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../../tools/support/pictures.js';

const expectedOld = JSON.parse(new TextDecoder().decode(fixture('old-x264/expected.json')));
/** In a raw stream that starts with its SPS. */
const PROFILE_BYTE = 5;

test('codec strings of the 4:4:4 profiles are supported, but for the withdrawn one', async () => {
  const codecs = ['avc1.42e01e', 'avc3.7a0028', 'avc1.f4001e', 'avc1.f4101e', 'avc1.2c101e', 'avc1.90001e', 'avc1.64'];
  const answers = await Promise.all(codecs.map((codec) => MvVideoDecoder.isConfigSupported({ codec })));
  expect(answers.map(({ supported }) => supported)).toEqual([true, true, true, true, true, false, false]);
});

test.each([
  ['more than 10 bits', withTwelveBits],
  ['the withdrawn profile "High 4:4:4"', (bytes) => bytes.with(PROFILE_BYTE, 144)],
])('%s: refused by name', async (name, change) => {
  await expect(decodeAll(change(new Uint8Array(fixture('avc/444.h264'))))).rejects.toMatchObject({
    code: 'unsupported-profile',
    message: expect.stringContaining(name),
  });
});

test('readPictures, which has no other decoder, tries a stream that only names the withdrawn profile', async () => {
  const bytes = new Uint8Array(fixture('avc/open-gop.h264'));
  const profileAt = Buffer.from(bytes).indexOf(Uint8Array.of(0, 0, 1, 0x67)) + 4;
  let count = 0;
  for await (const picture of readPictures(bytes.with(profileAt, 144), { threads: 1 })) count += +!picture.info.damaged;
  expect(count).toBe((await decodeAll(bytes)).length);
});

test('the profile CAVLC 4:4:4 Intra is coded like High 4:4:4 Predictive', async () => {
  const bytes = new Uint8Array(fixture('avc/444-10-lossless.h264'));
  const [wanted] = await decodeAll(bytes);
  const [found] = await decodeAll(bytes.with(PROFILE_BYTE, 44));
  expect(found.samples).toEqual(wanted.samples);
});

test.each(['rgb-lossless', '444-10-lossless'])('%s has PCM macroblocks among predicted ones', async (name) => {
  const types = new Set();
  for await (const picture of readPictures(fixture(`avc/${name}.h264`), { trace: true, threads: 1 })) {
    for (const { x, y } of picture.blocks) types.add(picture.explain(x, y).macroblockType);
  }
  expect(types).toContain('I_PCM');
  expect(types.size).toBeGreaterThan(2);
});

test('RGB is described as such', async () => {
  const [{ format }] = await decodeAll(fixture('avc/rgb-lossless.h264'));
  expect(format).toMatchObject({ chromaFormat: '4:4:4', colorSpace: { matrix: 'rgb' } });
});

test('a part fetches as much of each chroma plane as of luma', async () => {
  const traffic = [];
  for await (const picture of readPictures(fixture('avc/444.h264'), { trace: true, threads: 1 })) {
    for (const { x, y } of picture.blocks) traffic.push(...picture.explain(x, y).parts.map((part) => part.traffic));
  }
  expect(traffic.some(({ luma }) => luma === 21 * 21)).toBe(true);
  expect(traffic.map(({ chroma }) => chroma)).toEqual(traffic.map(({ luma }) => 2 * luma));
});

test('the stages hold all three planes', async () => {
  const pictures = [];
  for await (const picture of readPictures(fixture('avc/rgb-lossless.h264'), { trace: true, threads: 1 })) {
    const { prediction, unfiltered } = picture.trace;
    pictures.push({ samples: unfiltered });
    // The PCM macroblock in the corner is its own prediction; the others are near theirs.
    for (const plane of [0, 1, 2].map((cIdx) => cIdx * 48 * 32)) {
      expect(prediction.subarray(plane, plane + 16)).toEqual(unfiltered.subarray(plane, plane + 16));
      const misses = Array.from({ length: 48 * 32 }, (_, at) =>
        Math.abs(prediction[plane + at] - unfiltered[plane + at]),
      );
      expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toSatisfy((mean) => mean > 0 && mean < 64);
    }
  }
  // Nothing is filtered in a lossless picture.
  expect(md5Of(pictures)).toBe(expectedAvc['avc/rgb-lossless.h264'].md5);
});

test('of separate colour planes, block data describes the first, and the loss of another is reported', async () => {
  const bytes = fixture('avc/separate-planes.h264');
  const whole = await decodeAll(bytes, { blocks: true });
  expect(whole.map(({ blocks }) => [...blocks].length)).toEqual(Array(6).fill(24));
  const warnings = [];
  const withoutLastSlice = bytes.subarray(0, Buffer.from(bytes).lastIndexOf(Uint8Array.of(0, 0, 0, 1)));
  const pictures = await decodeAll(withoutLastSlice, { warning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(['damaged-stream']);
  const withoutCr = ({ samples }) => ({ samples: samples.subarray(0, 2 * 64 * 96) });
  expect(md5Of(pictures.map(withoutCr))).toBe(md5Of(whole.map(withoutCr)));
});

test.each(Object.keys(expectedOld))("%s gives ffmpeg's pictures, also after a seek past x264's name", async (name) => {
  const pictures = await decodeAll(fixture(name), { warning: expect.unreachable });
  expect({ frames: pictures.length, md5: md5Of(pictures) }).toEqual(expectedOld[name]);
  const index = pictures.length - 1;
  const sought = await decodeAll(fixture(name), { from: { index }, warning: expect.unreachable });
  expect(md5Of(sought)).toBe(md5Of(pictures.slice(index)));
});

test.each(['old-x264/444.h264', 'old-x264/lossless.h264'])('%s has the mistakes of its build', async (name) => {
  const bytes = Buffer.from(fixture(name));
  bytes.write('151', bytes.indexOf('core 138') + 'core '.length);
  expect(md5Of(await decodeAll(bytes, { warning: () => {} }))).not.toBe(expectedOld[name].md5);
});
