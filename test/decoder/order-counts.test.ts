import { describe, expect, test } from 'vitest';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { readPictures } from '../../src/entries/codec.js';
import { OrderCounts } from '../../src/decoder/order-counts.js';
import { decodeTrack } from '../../src/decoder/read-pictures.js';
import { fixture, fixturePath, join, range, withMedia } from '../../tools/support/fixtures.js';
import { clipOf, writeMp4 } from '../support/mp4-writer.js';
import { decodeAll } from '../../tools/support/pictures.js';

const wrapping = fixture('display/wrapping.h265');
const END_OF_SEQUENCE = Uint8Array.of(0, 0, 1, 36 << 1, 1);
const secondGop = Buffer.from(wrapping).indexOf(Uint8Array.of(0, 0, 1, 32 << 1, 1), 10);
const edits = [
  [50, 60],
  [70, 40],
];

const countsOf = ({ poc, blocks }) => ({ poc, fieldPocs: blocks.tables.fieldPocs, json: blocks.toJSON() });

test.each(
  [
    ...['mp4', 'h265', 'mkv', 'm2t'].map((ending) => `display/wrapping.${ending}`),
    ...['mp4', 'h264', 'mkv', 'm2t'].map((ending) => `avc/open-gop.${ending}`),
    'display/wrapping-mbaff.mp4',
    'avc/intra-refresh.mp4',
    'avc/intra-refresh.h264',
  ]
    .map((name) => [name, fixturePath(name)])
    .concat([
      ['a stream with an IDR picture in the middle', join(wrapping, wrapping)],
      [
        'a stream that goes on with a CRA picture after its end',
        join(wrapping, END_OF_SEQUENCE, wrapping.subarray(secondGop)),
      ],
      ['a stream that starts with a CRA picture', wrapping.subarray(secondGop)],
      ['a file with edits', writeMp4([await clipOf('display/wrapping.h265')], { edits })],
    ]),
)('after a seek in %s, order counts are those of the whole stream', async (_, source) => {
  const whole = await decodeAll(source, { blocks: true });
  for (let index = 3; index < whole.length; index += 23) {
    const pictures = await decodeAll(source, { from: { index }, blocks: true }, 14);
    expect(pictures.map(countsOf), `from ${index}`).toEqual(whole.slice(index, index + 14).map(countsOf));
  }
});

async function explanationAt(name, from, index) {
  for await (const picture of readPictures(fixturePath(name), { from, trace: true, threads: 1 })) {
    if (picture.blocks.index === index) return [...picture.blocks].map(({ x, y }) => picture.explain(x, y));
  }
}

test.each(['display/wrapping.mp4', 'display/wrapping-mbaff.mp4'])(
  'so are those in explanations of %s',
  async (name) => {
    const explanations = await explanationAt(name, { index: 100 }, 100);
    expect(explanations[0].poc).toBe(name.includes('mbaff') ? 200 : 100);
    expect(explanations).toEqual(await explanationAt(name, undefined, 100));
  },
);

test('they are exact without block data too, unless that is declined', async () => {
  const pocAt = async (options) => (await decodeAll(wrapping, { from: { index: 100 }, ...options }, 1))[0].poc;
  expect([await pocAt({}), await pocAt({ exactOrderCounts: false })]).toEqual([100, 100 % 32]);
});

test('headers are read back only to a reset, or to a picture that is known', async () => {
  await withMedia(join(...range(0, 8).map(() => wrapping)), async ({ video }) => {
    let read = 0;
    async function* chunks(options) {
      for await (const chunk of video.chunks(options)) yield (read++, chunk);
    }
    const counts = new OrderCounts({ chunks });
    const seek = async (index) => {
      read = 0;
      for await (const picture of decodeTrack(video, { from: { index }, threads: 1 })) {
        await counts.corrector()(picture);
        picture.close();
        return [picture.info.poc, read];
      }
    };
    const lessThan = (limit) => expect.toSatisfy((count) => count < limit);
    expect(await seek(840 + 5)).toEqual([5, 0]);
    expect(await seek(840 + 115)).toEqual([115, lessThan(240)]);
    expect(await seek(840 + 70)).toEqual([70, lessThan(12)]);
  });
});

describe('far into open GOPs', () => {
  // Twenty pictures a GOP, with four bits of each count in the headers.
  const long = fixture('display/long-open-gop.h265');

  test.each([
    ['one stream', long, 590, true],
    ['two that are joined', join(long, long), 1190, true],
    ['one that has lost a picture', withoutPicture(long, 540), 590, false],
  ])('the counts of %s come from its key pictures where they can', async (_, source, index, isEven) => {
    await withMedia(source, async ({ video }) => {
      const { timestamp } = await video.findFrame({ index });
      const expected = await new OrderCounts(video).countOf(timestamp);
      for await (const picture of decodeTrack(video, { from: { index }, threads: 1, parseOnly: true })) {
        const chunks = video.chunks.bind(video);
        let read = 0;
        video.chunks = async function* (options) {
          for await (const chunk of chunks(options)) yield (read++, chunk);
        };
        expect(picture.info.poc).not.toBe(expected);
        await new OrderCounts(video).corrector()(picture);
        expect([picture.info.poc, read < 60]).toEqual([expected, isEven]);
        return;
      }
      expect.unreachable();
    });
  });
});

/** Leaves out the first picture from `place` on, in decoding order, that no other refers to. */
function withoutPicture(stream, place) {
  const units = splitAnnexB(stream);
  const slices = units.filter(([header]) => header >> 1 < 32);
  const lost = slices.slice(place).find(([header]) => header === 0);
  return join(...units.flatMap((unit) => (unit === lost ? [] : [Uint8Array.of(0, 0, 1), unit])));
}
