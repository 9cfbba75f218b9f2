import { expect, test } from 'vitest';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { blockArrays, BlockData, readBlocks, readPictures } from '../../src/entries/codec.js';
import { randomStream } from '../../tools/support/avc/random-references.js';
import { chunksOf, collect, fixture, FRAME, join, range, shownFrames, streamOf } from '../../tools/support/fixtures.js';
import { decodeAll, md5 } from '../../tools/support/pictures.js';
import { seededChoices } from '../../tools/support/random.js';
import { arraysOfJson } from '../blocks/arrays-of-json.js';
import { clipOf, writeMp4 } from '../support/mp4-writer.js';

const NO_OUTPUT_OF_PRIOR_PICS = 0x40;

const blocksOf = (source, options = {}) => collect(readBlocks(source, { threads: 1, ...options }));
const textOf = (pictures) => pictures.map((blocks) => JSON.stringify(blocks));
const motionsOf = (blocks) =>
  [...blocks].flatMap(({ parts }) => parts.flatMap((part) => [part.l0, part.l1].filter(Boolean)));

test.each(['trimmed.mp4', 'avc/mbaff.h264'])('%s has the block data of a full decode', async (name) => {
  const decoded = await decodeAll(fixture(name), { blocks: true });
  expect(textOf(await blocksOf(fixture(name)))).toEqual(textOf(decoded.map(({ blocks }) => blocks)));
});

test.each(['open-gop.mp4', 'avc/open-gop.m2t'])('%s starts anywhere, also as a stream', async (name) => {
  const whole = textOf(await blocksOf(fixture(name)));
  const index = whole.length - 13;
  for (const from of [{ index }, { time: (index + 0.5) * FRAME }]) {
    expect(textOf(await blocksOf(fixture(name), { from }))).toEqual(whole.slice(index));
    expect(textOf(await blocksOf(streamOf(fixture(name)), { from }))).toEqual(whole.slice(index));
  }
  expect(await blocksOf(fixture(name), { from: { index: whole.length } })).toEqual([]);
});

test.each(['open-gop.h265', 'temporal-layers.h265', 'avc/open-gop.mkv', 'avc/mbaff.h264'])(
  'in %s, refFrame is the picture that has refPoc',
  async (name) => {
    const pictures = await blocksOf(fixture(name));
    const motions = pictures.flatMap((blocks) => motionsOf(blocks).map((motion) => ({ ...motion, blocks })));
    const countsOf = ({ tables }) => tables.fieldPocs ?? [tables.poc];
    expect(motions.filter(({ refFrame, refPoc }) => !countsOf(pictures[refFrame]).includes(refPoc))).toEqual([]);
    expect(motions.some(({ refFrame, blocks }) => refFrame > blocks.index + 1)).toBe(true);
  },
);

test.each(range(0, 4))(
  'with fields and long-term references, it is the frame that was copied, seed %i',
  async (seed) => {
    const pictures = await decodeAll(randomStream(seededChoices(seed)), { blocks: true });
    const lumaAt = ({ samples, format }, x, y) => samples[y * format.codedWidth + x];
    const copies = pictures.flatMap((picture) =>
      [...picture.blocks].flatMap(({ parts: [{ x, y, l0, l1 }] }) =>
        !l0 === !l1 ? [] : { value: lumaAt(picture, x, y), source: pictures[(l0 ?? l1).refFrame] },
      ),
    );
    expect(copies.length).toBeGreaterThan(40);
    expect(copies.filter(({ value, source }) => !source.samples.includes(value))).toEqual([]);
  },
);

test('pictures that a key picture discards do not take others along', async () => {
  const units = splitAnnexB(fixture('open-gop.h265'));
  const slices = units.filter(([header]) => header >> 1 < 32);
  const discarding = slices[0].with(2, slices[0][2] | NO_OUTPUT_OF_PRIOR_PICS);
  for (const length of range(8, 14)) {
    const cut = [...units.slice(0, units.indexOf(slices[length])), discarding];
    const stream = join(...cut.flatMap((unit) => [Uint8Array.of(0, 0, 1), unit]));
    const listed = shownFrames(await chunksOf(stream));
    expect(listed.length).toBeLessThanOrEqual(length);
    for (const index of [0, listed.length - 2]) {
      const pictures = await blocksOf(stream, { from: { index } });
      expect(pictures.map(({ timestamp }) => timestamp / FRAME)).toEqual(listed.slice(index));
    }
  }
});

test('a reference that an edit cuts out has the refFrame -1', async () => {
  const clip = await clipOf('open-gop.h265');
  const whole = await blocksOf(writeMp4([clip]));
  const cut = await blocksOf(writeMp4([clip], { edits: [[9, 5]] }));
  const framesOf = (pictures) => pictures.flatMap(motionsOf).map(({ refFrame }) => refFrame);
  const expected = framesOf(whole.slice(5, 14)).map((frame) => (frame >= 5 && frame < 14 ? frame - 5 : -1));
  expect(expected).toContain(-1);
  expect(framesOf(cut)).toEqual(expected);
});

test.each([
  ['amp.h265', 4],
  ['trimmed.mp4', 16],
  ['avc/mbaff.h264', 4],
  ['avc/high.h264', 8],
])('the arrays of %s at grid %i equal the JSON', async (name, grid) => {
  for (const blocks of (await blocksOf(fixture(name))).slice(0, 6)) {
    const { mv, ref, qp, mode, mvUnit } = blockArrays(blocks, { grid });
    const listed = { mv: [...mv], ref: [...ref], qp: [...qp], mode: [...mode] };
    expect(JSON.stringify(listed)).toBe(JSON.stringify(arraysOfJson(blocks.toJSON(), grid)));
    expect(mvUnit).toBe(4);
  }
});

test.each(['cropped.h265', 'main10.h265', 'avc/mbaff.h264', 'avc/high10.h264'])(
  'the residual of %s is that of a trace',
  async (name) => {
    const untraced = readBlocks(fixture(name), { residual: true, threads: 1, from: { index: 1 } });
    for await (const { trace, width, height, format, blocks } of readPictures(fixture(name), {
      trace: true,
      threads: 1,
    })) {
      if (blocks.index === 0) continue;
      const Samples = format.bitDepth > 8 ? Uint16Array : Uint8Array;
      const [prediction, unfiltered] = [trace.prediction, trace.unfiltered].map(({ buffer }) => new Samples(buffer));
      const data = Int16Array.from({ length: width * height }, (_, at) => unfiltered[at] - prediction[at]);
      const { residual } = blockArrays((await untraced.next()).value);
      expect([residual.width, residual.height, md5(residual.data)]).toEqual([width, height, md5(data)]);
      if (data.some(Boolean)) return untraced.return();
    }
    expect.unreachable('no picture has a residual');
  },
);

test('arrays are refused for another grid, and without refFrame', async () => {
  const [, blocks] = await blocksOf(fixture('amp.h265'));
  expect(() => blockArrays(blocks, { grid: 5 })).toThrow(/4, 8 or 16/);
  expect(() => blockArrays(new BlockData({ ...blocks.tables, references: undefined }))).toThrow(/no refFrame/);
});
