import { expect, test } from 'vitest';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { expected, join } from '../../tools/support/fixtures.js';
import { runMutations } from '../../tools/support/mutation.js';
import { chunksOf, decodeAll, md5Of, recordingDecoder } from '../../tools/support/decoding.js';

const withUnits = (chunk, change) => ({
  ...chunk,
  data: join(...change(splitAnnexB(chunk.data)).flatMap((unit) => [Uint8Array.of(0, 0, 1), unit])),
});
const isSlice = (unit) => unit[0] >> 1 < 32;

async function decode(chunks, threads) {
  const recording = recordingDecoder();
  await decodeAll(recording.decoder, chunks, { threads });
  recording.decoder.close();
  return recording;
}

test.each([1, 2, 8])('mutated streams neither hang nor trap with %i threads', async (threads) => {
  const names = Object.keys(expected).filter((name) => name.endsWith('.h265'));
  const tally = await runMutations({
    streams: (await Promise.all(names.map(chunksOf))).map((chunks) => chunks.slice(0, 8)),
    good: await chunksOf('wpp.h265'),
    goodMd5: expected['wpp.h265'].md5,
    firstSeed: threads * 1000,
    count: 150,
    threads,
  });
  expect(tally.concealed).toBeGreaterThan(100);
});

test.each([1, 2])('damage is reported, and ends at the next random-access point, with %i threads', async (threads) => {
  const chunks = await chunksOf('open-gop.h265');
  const intact = (await decode(chunks, threads)).pictures;
  const cut = withUnits(chunks[1], (units) =>
    units.map((unit) => (isSlice(unit) ? unit.subarray(0, unit.length >> 1) : unit)),
  );
  const { pictures, warnings, errors } = await decode(chunks.with(1, cut), threads);

  expect(errors).toEqual([]);
  expect(warnings.map(({ code }) => code)).toEqual(['damaged-stream']);
  expect(pictures).toHaveLength(intact.length);
  const wrong = pictures.filter((picture, index) => md5Of([picture]) !== md5Of([intact[index]]));
  expect(wrong.length).toBeGreaterThan(0);
  expect(wrong.every(({ info }) => info.damaged)).toBe(true);
  const nextKey = chunks.findLast((chunk, index) => index > 1 && chunk.type === 'key');
  expect(pictures.filter(({ info }) => info.damaged && info.timestamp >= nextKey.timestamp)).toEqual([]);
});

test.each([0, 1])('a picture that has lost slice %i is still output', async (lost) => {
  const chunks = await chunksOf('slices.h265');
  const partial = withUnits(chunks[1], (units) => units.filter((unit) => unit !== units.filter(isSlice)[lost]));
  const { pictures, warnings } = await decode(chunks.with(1, partial), 2);
  expect(pictures).toHaveLength(expected['slices.h265'].frames);
  expect(warnings).toHaveLength(1);
  expect(pictures.find(({ timestamp }) => timestamp === partial.timestamp).info.damaged).toBe(true);
});

test.each([1, 2, 3, 4])('without chunk %i, every picture that comes out wrong is marked', async (lost) => {
  const chunks = await chunksOf('open-gop.h265');
  const { decoder, pictures } = recordingDecoder();
  await decodeAll(decoder, chunks.toSpliced(lost, 1), { threads: 1, verify: true });
  expect(pictures).toHaveLength(chunks.length - 1);
  expect(pictures.filter(({ info }) => info.hash === 'mismatch' && !info.damaged)).toEqual([]);
  expect(pictures.at(-1).info).toMatchObject({ hash: 'match', damaged: false });
});

test('a lost reference is reported once', async () => {
  const { pictures, warnings } = await decode((await chunksOf('low-delay.h265')).slice(0, 8).toSpliced(2, 1), 1);
  expect(pictures.map(({ info }) => info.damaged)).toEqual(pictures.map((_, index) => index >= 2));
  expect(warnings.map(({ code }) => code)).toEqual(['damaged-stream']);
});

test('chunks without a random-access point give a warning, whatever their type says', async () => {
  const [{ config }, second, third] = await chunksOf('main.h265');
  const { pictures, warnings } = await decode([{ ...second, config, type: 'key' }, third], 1);
  expect(pictures).toEqual([]);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('random-access point')]);
});
