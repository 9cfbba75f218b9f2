// Reference marking, list construction and output order, on streams whose samples spell out their lists.
import { expect, test } from 'vitest';
import { splitAnnexB } from '../../../src/codecs/nal/nal-framing.js';
import { run } from '../../cli/support.js';
import { FRAME, join, range, withMedia } from '../../../tools/support/fixtures.js';
import { box, u16, u32, writeMp4 } from '../../support/mp4-writer.js';
import { decodeAll } from '../../../tools/support/pictures.js';
import { parameterSets, picture, sourceOf, WIDTH_IN_MBS } from '../../../tools/support/avc/stream-writer.js';

const WIDTH = 16 * WIDTH_IN_MBS;

const streamOf = (pictures, options = {}) =>
  join(parameterSets(options), ...pictures.map((each) => picture({ pocType: options.pocType, ...each })));

async function decode(pictures, options?) {
  const warnings = [];
  const decoded = await decodeAll(streamOf(pictures, options), { warning: ({ code }) => warnings.push(code) });
  return { decoded, warnings, shades: decoded.map(({ samples }) => [samples[0], samples[WIDTH]]) };
}

/** The shades of the pictures in the lists of the last one. */
async function listsOf(pictures, options?) {
  const { shade, lengths, field } = pictures.at(-1);
  const { decoded, warnings } = await decode(pictures, options);
  const line = field === 'bottom' ? WIDTH : 0;
  const { samples } = decoded.find((each) => each.samples[line] === shade);
  const lists = lengths.map(() => []);
  for (const column of range(1, WIDTH_IN_MBS)) {
    const [list, index] = sourceOf(column, lengths);
    lists[list][index] = samples[line + 16 * column];
  }
  expect(warnings).toEqual([]);
  return lists;
}

/** Frame n has the shade 10 + 10n, and as fields one more for the bottom one. */
const frame = (number, more = {}) => ({
  frameNum: number % 16,
  poc: 4 * number,
  isIdr: number === 0,
  shade: 10 + 10 * number,
  ...more,
});
const fields = (number, top = {}, bottom = {}) => [
  frame(number, { field: 'top', ...top }),
  frame(number, { field: 'bottom', isIdr: false, poc: 4 * number + 1, shade: 11 + 10 * number, ...bottom }),
];
const frames = (count) => range(0, count).map((number) => frame(number));

test('the sliding window keeps the latest frames, also where frame_num wraps', async () => {
  expect(await listsOf([...frames(18), frame(18, { lengths: [4] })])).toEqual([[180, 170, 160, 150]]);
});

test('B lists go outwards by order count, and differ even if all pictures lie on one side', async () => {
  const between = frame(4, { poc: 6, isReference: false, lengths: [4, 4] });
  expect(await listsOf([...frames(4), between])).toEqual([
    [20, 10, 30, 40],
    [30, 40, 20, 10],
  ]);
  expect(await listsOf([...frames(3), frame(3, { lengths: [3, 3] })])).toEqual([
    [30, 20, 10],
    [20, 30, 10],
  ]);
});

test('long-term frames come last and outlast the window, and modifications may repeat a frame', async () => {
  const marked = frames(7).with(
    2,
    frame(2, {
      marking: [
        [4, 2],
        [3, 1, 1],
      ],
    }),
  );
  expect(await listsOf([...marked, frame(7, { lengths: [4] })])).toEqual([[70, 60, 50, 10]]);
  const modifications = [
    [
      [2, 1],
      [0, 1],
      [1, 15],
    ],
  ];
  expect(await listsOf([...marked, frame(7, { lengths: [4], modifications })])).toEqual([[10, 60, 60, 70]]);
});

test('fields alternate in parity, start with their own frame, and can be dropped singly', async () => {
  const start = [...fields(0), ...fields(1)];
  expect(await listsOf([...start, ...fields(2, {}, { lengths: [5] })])).toEqual([[21, 30, 11, 20, 10]]);
  const withoutTop = fields(2, { marking: [[1, 1]] }, { lengths: [4] });
  expect(await listsOf([...start, ...withoutTop])).toEqual([[21, 30, 11, 10]]);
});

test('a frame with one marked field is in no list of frames', async () => {
  const withoutTop = fields(2, { marking: [[1, 1]] });
  expect(await listsOf([...frames(2), ...withoutTop, frame(3, { lengths: [2] })])).toEqual([[30, 10]]);
});

test('operation 6 makes both fields of a frame long-term in turn', async () => {
  const longTerm = fields(
    1,
    {
      marking: [
        [4, 1],
        [6, 0],
      ],
    },
    { marking: [[6, 0]] },
  );
  expect(await listsOf([frame(0), ...longTerm, frame(2, { field: 'top', lengths: [4] })])).toEqual([[10, 10, 20, 21]]);
});

test('operation 5 drops all references, and outputs all earlier pictures first', async () => {
  const restarted = [...frames(3), frame(3, { marking: [[5]] }), frame(1, { shade: 90, lengths: [1] })];
  expect(await listsOf(restarted)).toEqual([[40]]);
  const next = frame(2, { poc: 2, shade: 95, isReference: false, lengths: [2, 2] });
  expect((await listsOf([...restarted, next]))[0]).toEqual([40, 90]);
  expect((await decode(restarted)).shades.map(([shade]) => shade)).toEqual([10, 20, 30, 40, 90]);
});

test.each([
  [1, [0, 4, 1, 10], [10, 30, 20, 40]],
  [2, [0, 2, 3, 4], [10, 20, 30, 40]],
])('order counts of type %i follow from frame_num', async (pocType, pocs, order) => {
  const pictures = [...frames(2), frame(2, { isReference: false }), frame(2, { shade: 40 })];
  const { decoded, shades } = await decode(pictures, { pocType });
  expect(shades.map(([shade]) => shade)).toEqual(order);
  expect(decoded.map(({ poc }) => poc)).toEqual(pocs.toSorted((a, b) => a - b));
});

test('a gap in frame_num takes places in the list, and is damage only if the stream does not allow it', async () => {
  const pictures = [...frames(2), frame(4), frame(5, { lengths: [1], modifications: [[[0, 3]]] })];
  expect(await listsOf(pictures, { allowsGaps: true })).toEqual([[20]]);
  const { decoded, warnings } = await decode([...frames(2), frame(4, { lengths: [1] })]);
  expect(decoded.map(({ damaged }) => damaged)).toEqual([false, false, true]);
  expect(warnings).toEqual(['damaged-stream']);
});

test('damage spreads to the pictures that predict from it, and not to those that only list it', async () => {
  const lists = { lengths: [4], referencesUsed: 1 };
  const { decoded } = await decode([...frames(2), frame(4, lists), frame(5, lists), frame(6), frame(7, lists)]);
  expect(decoded.map(({ damaged }) => damaged)).toEqual([false, false, true, true, false, false]);
});

test('a list may be longer than there are pictures, but to predict from beyond them is damage', async () => {
  const unused = await decode([frame(0), frame(1, { lengths: [2], referencesUsed: 1 })]);
  expect([unused.decoded[1].damaged, unused.warnings]).toEqual([false, []]);
  const used = await decode([frame(0), frame(1, { lengths: [2] })]);
  expect([used.decoded[1].damaged, used.warnings]).toEqual([true, ['damaged-stream']]);
});

test('after a start at an unmarked intra picture, those that lack a reference are marked, and no fault', async () => {
  const pictures = [frame(5), frame(6, { lengths: [2], referencesUsed: 1 }), frame(7, { lengths: [3] }), frame(8)];
  const { decoded, warnings } = await decode(pictures);
  expect(decoded.map(({ damaged }) => damaged)).toEqual([false, false, true, false]);
  expect(warnings).toEqual([]);
  const { status, errors } = await run(['decode', '-'], streamOf(pictures));
  expect([status, errors]).toEqual([0, expect.stringContaining('starts mid-GOP, so 1 picture had')]);
});

test('an understated reorder depth is reported, and corrected from there on', async () => {
  const pictures = [0, 8, 4, 16, 12].map((poc, number) => frame(number, { poc, lengths: number ? [1] : [] }));
  const { decoded, warnings } = await decode(pictures, { depth: 0 });
  expect(decoded.map(({ poc }) => poc)).toEqual([0, 8, 4, 12, 16]);
  expect(warnings).toEqual(['damaged-stream']);
});

test('a second field that is shown before its first finds that one among the later pictures', async () => {
  const pair = fields(1, { poc: 9 }, { poc: 8, lengths: [3, 3] });
  expect((await listsOf([frame(0), ...pair]))[0]).toEqual([10, 10, 20]);
});

test('after a splice to lower order counts, every picture is shown, in order', async () => {
  const joined = range(20, 28).map((number) => frame(number, { shade: number }));
  const spliced = range(1, 8).map((number) => frame(number));
  const { shades } = await decode([...joined, ...spliced], { allowsGaps: true });
  expect(shades.map(([shade]) => shade)).toEqual([...joined, ...spliced].map(({ shade }) => shade));
});

test('two fields are one picture, and a field without its pair is shown twice', async () => {
  const bottomFirst = fields(2, { poc: 9 }, { poc: 8 }).toReversed();
  const { decoded, shades } = await decode([...fields(0), fields(1)[0], ...bottomFirst]);
  expect(shades).toEqual([
    [10, 11],
    [20, 20],
    [30, 31],
  ]);
  expect([decoded[0].firstField, decoded[2].firstField]).toEqual(['top', 'bottom']);
});

test('fields that are samples of their own in MP4 count as one frame', async () => {
  const [sps, pps] = splitAnnexB(parameterSets());
  const record = box(
    'avcC',
    Uint8Array.of(1, 77, 0, 30, 0xff, 0xe1),
    u16(sps.length),
    sps,
    Uint8Array.of(1),
    u16(pps.length),
    pps,
  );
  const samples = range(0, 3)
    .flatMap((number) => fields(number))
    .map((field, time) => {
      const [slice] = splitAnnexB(picture(field));
      return { data: join(u32(slice.length), slice), isKey: time === 0, time };
    });
  const file = writeMp4([{ samples, record }], { entryType: 'avc1' });
  expect(await withMedia(file, ({ video }) => video.frameCount)).toBe(3);
  const [{ samples: shown, timestamp, duration }] = await decodeAll(file, { from: { index: 2 } });
  expect([shown[0], shown[WIDTH], timestamp / FRAME, duration / FRAME]).toEqual([30, 31, 4, 2]);
});

test('slice groups are refused by name', async () => {
  await expect(decode(frames(1), { sliceGroups: true })).rejects.toMatchObject({
    code: 'unsupported-profile',
    message: expect.stringContaining('slice groups'),
  });
});
