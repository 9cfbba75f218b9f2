import { describe, expect, test } from 'vitest';
import { syntaxAt } from '../../../src/analysis/syntax-at.js';
import { scanTimeline } from '../../../src/analysis/scan-timeline.js';
import { EMPTY_TIMELINE, inDisplayOrder, updatedTimeline } from '../../../src/analysis/timeline.js';
import { readPictures } from '../../../src/entries/codec.js';
import { runMutations } from '../../../tools/support/mutation.js';
import { faultsIn } from '../../../tools/support/sums.js';
import {
  chunksOf,
  collect,
  expectedAvc,
  fixture,
  fixturePath,
  FRAME,
  range,
  seededRandom,
  shownFrames,
  streamOf,
  withMedia,
} from '../../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../../tools/support/pictures.js';
import { seededChoices } from '../../../tools/support/random.js';
import { randomStream } from '../../../tools/support/avc/random-references.js';

const RAW = Object.keys(expectedAvc).filter((name) => name.endsWith('.h264'));
/** Field pictures, which x264 does not write. */
const FIELDS = randomStream(seededChoices(0));

describe.each([1, 2, 8])('with %i threads', (threads) => {
  test("the fixtures give ffmpeg's pictures", async () => {
    // Starting threads takes longer than decoding, so they get fewer streams.
    const names =
      threads === 1
        ? Object.keys(expectedAvc)
        : [
            'avc/size-change.h264',
            'avc/422-10.h264',
            'avc/444-mbaff.h264',
            'avc/separate-planes.h264',
            'avc/open-gop.mp4',
          ];
    for (const name of names) {
      const pictures = await decodeAll(fixturePath(name), { threads, warning: expect.unreachable });
      expect({ frames: pictures.length, md5: md5Of(pictures) }, name).toEqual(expectedAvc[name]);
      expect(pictures.map(({ timestamp }) => timestamp / FRAME)).toEqual(range(0, pictures.length));
    }
  });

  test('mutated streams neither hang nor trap', async () => {
    const streams = await Promise.all([...RAW.map(fixture), FIELDS].map((stream) => chunksOf(stream)));
    const tally = await runMutations({
      streams: streams.map((chunks) => chunks.slice(0, 8)),
      good: await chunksOf(fixture('avc/mbaff.h264')),
      goodMd5: expectedAvc['avc/mbaff.h264'].md5,
      firstSeed: threads * 1000,
      count: 150,
      threads,
    });
    expect(tally.concealed).toBeGreaterThan(75);
  });
});

test.each([
  'open-gop.h264',
  'open-gop.mp4',
  'open-gop.mkv',
  'open-gop.m2t',
  'decoding-order.mp4',
  'intra-refresh.h264',
  'intra-refresh.mp4',
])('random seeks in %s give the pictures of decoding straight through', async (name) => {
  const bytes = fixture(`avc/${name}`);
  const straight = await decodeAll(bytes);
  const random = seededRandom(name.length);
  for (let seek = 0; seek < 30; seek++) {
    const index = random(straight.length);
    const from = seek % 2 ? { index } : { time: index * FRAME + random(FRAME) };
    const pictures = await decodeAll(bytes, { from, blocks: true, warning: expect.unreachable }, 2);
    expect(pictures[0]).toMatchObject({ timestamp: index * FRAME, damaged: false, blocks: { index } });
    expect(md5Of(pictures)).toBe(md5Of(straight.slice(index, index + 2)));
  }
  const late = await chunksOf(bytes, { from: (straight.length - 1) * FRAME });
  expect(late.length).toBeLessThan(32);
});

test.each([
  ['pyramid-refresh.h264', 30],
  ['pyramid-refresh.mp4', 30],
  ['pyramid-cut.h264', 16],
  ['pyramid-cut.mp4', 16],
])('every picture of %s can be sought', async (name, count) => {
  const bytes = fixture(`avc/${name}`);
  const straight = await decodeAll(bytes);
  expect(straight).toHaveLength(count);
  for (const index of straight.keys()) {
    const pictures = await decodeAll(bytes, { from: { index } }, 3);
    expect(md5Of(pictures), `picture ${index}`).toBe(md5Of(straight.slice(index, index + 3)));
  }
});

test.each(['open-gop.h264', 'open-gop.m2t', 'intra-refresh.h264'])(
  '%s, joined midway, shows only right pictures',
  async (name) => {
    const bytes = fixture(`avc/${name}`);
    const straight = await decodeAll(bytes);
    const pictures = await decodeAll(streamOf(bytes.subarray(bytes.length >> 2)), { warning: expect.unreachable });
    expect(pictures.length).toBeGreaterThan(15);
    expect(md5Of(pictures)).toBe(md5Of(straight.slice(-pictures.length)));
  },
);

test('the two fields of a frame are one chunk, however the bytes arrive', async () => {
  expect(shownFrames(await chunksOf(streamOf(FIELDS, 97)))).toEqual(range(0, 40));
});

test('explanations add up, and name every way of predicting motion', async () => {
  const seen = new Set();
  for (const source of [
    ...['baseline', 'high', 'temporal', 'slices', 'mbaff', 'mbaff-temporal', '444', '444-10', 'separate-planes'].map(
      (name) => fixture(`avc/${name}.h264`),
    ),
    FIELDS,
  ]) {
    for await (const picture of readPictures(source, { trace: true, threads: 1 })) {
      expect(faultsIn(picture)).toEqual([]);
      for (const { x, y, field } of picture.blocks) {
        const ways = picture
          .explain(x, y)
          .parts.flatMap(({ direct, vectors }) => [direct?.method, ...vectors.map(({ rule }) => rule)]);
        for (const way of [field, ...ways]) seen.add(way);
      }
    }
  }
  const rules = ['median', 'only-match', 'directional', 'left-alone', 'zero-at-border', 'zero-like-neighbour'];
  expect([...seen]).toEqual(expect.arrayContaining([...rules, 'spatial', 'temporal', 'top', 'bottom']));
});

test('the timeline agrees with the decoded pictures', async () => {
  const bytes = fixture('avc/open-gop.mp4');
  const updates = await withMedia(bytes, ({ video }) => collect(scanTimeline(video)));
  const { pictures } = updates.reduce(updatedTimeline, EMPTY_TIMELINE);
  const shown = inDisplayOrder(pictures);
  for (const [index, { poc, type, blocks }] of (await decodeAll(bytes, { blocks: true })).entries()) {
    expect(shown[index]).toMatchObject({ poc, type, isMeanQp: true });
    const used = [...blocks].flatMap(({ parts }) => parts.flatMap(({ l0, l1 }) => [l0 ?? [], l1 ?? []].flat()));
    const listed = shown[index].references.map((at) => pictures[at].poc);
    expect(listed).toEqual(expect.arrayContaining(used.map(({ refPoc }) => refPoc)));
  }
});

test('the syntax tree has the sets that a picture uses, and its slice header nested', async () => {
  const nodes = await syntaxAt(await chunksOf(fixture('avc/open-gop.mp4')), 4 * FRAME);
  expect(nodes.map(({ name, problem }) => problem ?? name)).toEqual([
    'Sequence parameter set',
    'Picture parameter set',
    'Slice',
  ]);
  expect(nodes[0].note).toBe('id 0 · 64×48 · High · in the container');
  const names = nodes[2].children.map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(['ref_pic_list_modification', 'pred_weight_table', 'dec_ref_pic_marking']),
  );
});
