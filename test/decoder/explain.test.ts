import { expect, test } from 'vitest';
import { readPictures } from '../../src/entries/codec.js';
import { collect, expected, fixturePath } from '../../tools/support/fixtures.js';
import { faultsIn } from '../../tools/support/sums.js';
import { md5Of } from '../../tools/support/decoding.js';

const traced = (name, threads = 1) => collect(readPictures(fixturePath(name), { trace: true, threads }));

async function explanationsOf(...names) {
  const pictures = (await Promise.all(names.map((name) => traced(name)))).flat();
  return pictures.flatMap((picture) =>
    Array.from(picture.blocks, ({ x, y }) => ({ picture, ...picture.explain(x, y) })),
  );
}

const partsOf = (explanations) =>
  explanations.flatMap(({ picture, block, parts }) =>
    parts.map((why, index) => ({ picture, part: block.parts[index], ...why })),
  );

test.each(['main.h265', 'amp.h265', 'wpp.h265', 'slices.h265', 'main10.h265', '444-8.h265', 'low-delay.h265'])(
  'the explanations of %s add up, and tracing leaves the pictures as they are',
  async (name) => {
    const pictures = await traced(name, 2);
    expect(pictures.flatMap(faultsIn)).toEqual([]);
    expect(md5Of(pictures)).toBe(expected[name].md5);
  },
);

test('a below-left candidate is chosen, and carries the motion of the block there', async () => {
  const chosen = partsOf(await explanationsOf('amp.h265', 'main.h265', 'wpp.h265')).flatMap(
    ({ picture, part, vectors }) =>
      vectors.map((vector) => ({
        picture,
        part,
        vector,
        candidate: vector.candidates.find(({ index }) => index === vector.index),
      })),
  );
  const belowLeft = chosen.filter(({ candidate }) => candidate.source === 'below-left');
  expect(belowLeft.length).toBeGreaterThan(0);
  for (const { picture, part, vector, candidate } of belowLeft) {
    expect(candidate.position).toEqual({ x: part.x - 1, y: part.y + part.height });
    const there = picture.explain(part.x - 1, part.y + part.height);
    const { l0, l1 } = there.block.parts[there.partIndex];
    const motion = candidate.l0 ?? candidate.l1;
    expect([l0?.mv, l1?.mv]).toContainEqual(motion.scaled?.mv ?? vector.predictor);
  }
});

test('QP prediction restarts at each wavefront row, and nowhere else but the slice start', async () => {
  const explanations = await explanationsOf('wpp.h265');
  const restarts = explanations.filter(({ qp }) => qp.restart === 'wavefront');
  expect(restarts.length).toBeGreaterThan(0);
  for (const { qp } of restarts) expect(qp.predicted).toBe(26 + qp.pictureOffset + qp.sliceOffset);
  for (const { qp, path } of explanations) {
    const startsRow = qp.group.x === 0 && qp.group.y === path[0].y;
    expect(qp.restart).toBe(startsRow ? (qp.group.y === 0 ? 'slice' : 'wavefront') : null);
  }
});

test('an 8x4 part that merges with a bi-predicted candidate keeps list 0 alone', async () => {
  const parts = partsOf(await explanationsOf('amp.h265')).filter(({ merge }) => merge?.madeUniPredicted);
  expect(parts.some(({ part }) => part.width === 8 && part.height === 4)).toBe(true);
  for (const { part, merge, traffic } of parts) {
    expect(part.width + part.height).toBe(12);
    expect(merge.candidates.find(({ index }) => index === merge.index).l1).toBeDefined();
    expect(part.l1).toBeUndefined();
    expect(traffic.fetches.map(({ list }) => list)).toEqual([0]);
  }
});

test('traffic counts the margin of each fractional direction', async () => {
  const parts = partsOf(await explanationsOf('amp.h265', 'main.h265'));
  const { traffic } = parts.find(
    ({ part: { width, height, l0, l1 } }) => width === 8 && height === 8 && l0 && !l1 && l0.mv[0] % 4 && l0.mv[1] % 4,
  );
  expect([traffic.luma, traffic.chroma]).toEqual([15 * 15, 2 * 7 * 7]);
});

test('the stages of a picture: skipped blocks are their prediction, and without filters nothing changes', async () => {
  const pictures = await traced('no-filters.h265');
  for (const picture of pictures) {
    const { prediction, unfiltered } = picture.trace;
    expect(md5Of([{ planes: [{ data: unfiltered }] }])).toBe(md5Of([picture]));
    for (const { x, y, mode } of picture.blocks) {
      if (mode === 'skip') expect(prediction[y * picture.width + x]).toBe(unfiltered[y * picture.width + x]);
    }
  }
  expect(pictures[0].trace.prediction).not.toEqual(pictures[0].trace.unfiltered);
  const [filtered] = await traced('main.h265');
  expect(md5Of([{ planes: [{ data: filtered.trace.unfiltered }] }])).not.toBe(md5Of([filtered]));
});

test('explain needs a trace, and has nothing to say outside the picture', async () => {
  const [plain] = await collect(readPictures(fixturePath('intra.h265'), { blocks: true }));
  expect(() => plain.explain(0, 0)).toThrow(/trace: true/);
  expect((await traced('intra.h265'))[0].explain(-1, 0)).toBeUndefined();
});
