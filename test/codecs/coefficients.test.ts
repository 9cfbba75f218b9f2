import { expect, test } from 'vitest';
import { residualSections } from '../../src/blocks/residual-sections.js';
import { readPictures } from '../../src/entries/codec.js';
import { collect, fixturePath, range } from '../../tools/support/fixtures.js';
import { faultsIn } from '../../tools/support/sums.js';

async function traced(name, count = 3) {
  const pictures = [];
  for await (const picture of readPictures(fixturePath(name), { trace: true, threads: 1 })) {
    picture.close();
    if (pictures.push(picture) === count) break;
  }
  return pictures;
}

const explanationsOf = (pictures) =>
  pictures.flatMap((picture) => Array.from(picture.blocks, ({ x, y }) => picture.explain(x, y)));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

// Transforms as orthonormal bases, so that one level is worth one quantizer step in each.
const normalized = (rows) => rows.map((row) => row.map((value) => value / Math.hypot(...row)));
const basisOf = (size, at) => normalized(range(0, size).map((k) => range(0, size).map((n) => at(k, n))));
const mirrored = (halves) =>
  normalized(halves.map((half, k) => [...half, ...half.toReversed().map((value) => (k % 2 ? -value : value))]));
const dct = (size) => basisOf(size, (k, n) => Math.cos((Math.PI * k * (2 * n + 1)) / (2 * size)));
const DST = basisOf(4, (k, n) => Math.sin((Math.PI * (2 * k + 1) * (n + 1)) / 9));
// prettier-ignore
const AVC = {
  4: mirrored([[1, 1], [2, 1], [1, -1], [1, -2]]),
  8: mirrored([
    [8, 8, 8, 8], [12, 10, 6, 3], [8, 4, -4, -8], [10, -3, -12, -6],
    [8, -8, -8, 8], [6, -12, 3, 10], [4, -8, 8, -4], [3, -6, 10, -12],
  ]),
  dc: mirrored([[1, 1], [1, 1], [1, -1], [1, -1]]),
};

/** Adds what the luma levels of one transform block stand for to a residual that is `stride` wide. */
function addInverse(residual, stride, { left, top, width, isDc, levels }, basis, step) {
  const spread = isDc ? 4 : 1;
  for (const [at, level] of levels.entries()) {
    if (!level) continue;
    const [across, down] = [basis[at % width], basis[Math.floor(at / width)]];
    for (let y = 0; y < width * spread; y++) {
      for (let x = 0; x < width * spread; x++) {
        const weight = (across[Math.floor(x / spread)] * down[Math.floor(y / spread)]) / spread;
        residual[(top + y) * stride + left + x] += level * step * weight;
      }
    }
  }
}

test.each([
  ['intra.h265', '4,8,16'],
  ['main.h265', '8,16,32'],
  ['avc/baseline.h264', '4,dc'],
  ['avc/high.h264', '4,8'],
  ['avc/mbaff.h264', '4,8'],
])('the luma levels of %s scale and transform to its residual', async (name, kinds) => {
  const seen = new Set();
  for (const { block, coefficients, samples, macroblockType } of explanationsOf(await traced(name))) {
    const [{ residual, reconstruction }] = samples;
    const expected = residual.map(() => 0);
    for (const some of coefficients.filter(({ plane }) => plane === 0)) {
      const kind = some.isDc ? 'dc' : some.width;
      const basis = macroblockType ? AVC[kind] : kind === 4 && block.mode === 'intra' ? DST : dct(kind);
      addInverse(expected, block.width, some, basis, 2 ** ((block.qp - 4) / 6));
      seen.add(String(kind));
    }
    // The standards round their bases and their steps.
    const tolerance = 1.5 + 0.06 * Math.max(...expected.map(Math.abs));
    const errors = residual.map((value, at) => (reconstruction[at] % 255 ? Math.abs(value - expected[at]) : 0));
    expect(Math.max(...errors), `${block.x},${block.y}`).toBeLessThan(tolerance);
  }
  expect([...seen]).toEqual(expect.arrayContaining(kinds.split(',')));
});

test.each(['lossless.h265', 'avc/lossless.h264', 'avc/444-10-lossless.h264'])(
  'in the inter blocks of %s, the inspector draws the same grid for levels and residual',
  async (name) => {
    const rows = explanationsOf(await traced(name))
      .filter(({ block }) => block.mode === 'inter')
      .flatMap((explanation) => residualSections(explanation)[0].items.filter(({ grids }) => grids?.length === 4));
    expect(new Set(rows.map(({ title }) => title.split(',')[0]))).toEqual(new Set(['Luma', 'Cb', 'Cr']));
    for (const { grids } of rows) expect(`${grids[2].values}`).toBe(`${grids[1].values}`);
  },
);

test.each([
  '422-10.h265',
  '444-12.h265',
  'mono8.h265',
  'cropped.h265',
  'wpp.h265',
  'avc/422-10.h264',
  'avc/444-mbaff.h264',
  'avc/mbaff.h264',
  'avc/separate-planes.h264',
])('%s adds up, and has a residual only where it has levels', async (name) => {
  const pictures = await traced(name);
  expect(pictures.flatMap(faultsIn)).toEqual([]);
  const explanations = explanationsOf(pictures);
  const strays = explanations.flatMap(({ samples, coefficients }) =>
    samples.flatMap(({ residual, width }, plane) => {
      const covers = (some, x, y) => some.isDc || (x >= 0 && y >= 0 && x < some.width && y < some.height);
      const own = coefficients.filter((some) => some.plane === plane);
      return residual.filter(
        (value, at) => value && !own.some((it) => covers(it, (at % width) - it.left, Math.floor(at / width) - it.top)),
      );
    }),
  );
  expect(strays).toEqual([]);
  expect(JSON.parse(JSON.stringify(explanations.at(-1)))).toStrictEqual(explanations.at(-1));
});

test.each([
  ['main.h265', ['partition', 'mode', 'motion', 'residual', 'filters']],
  ['no-filters.h265', ['partition', 'mode', 'motion', 'residual']],
  ['avc/baseline.h264', ['partition', 'mode', 'motion', 'residual']],
])('%s spends bits on %s', async (name, kinds) => {
  const spent = explanationsOf(await traced(name)).map(({ bitsByKind }) => bitsByKind);
  expect(Object.keys(spent[0]).filter((kind) => total(spent.map((bits) => bits[kind])) > 0)).toEqual(kinds);
});

test('the reconstruction of a stream without loop filters is its picture', async () => {
  const [picture] = await collect(readPictures(fixturePath('no-filters.h265'), { trace: true, threads: 1 }));
  const { block, samples } = picture.explain(40, 24);
  for (const [plane, { width, reconstruction }] of samples.entries()) {
    const { data, stride } = picture.planes[plane];
    const start = (block.y * stride + block.x) / (plane ? 2 : 1);
    expect(reconstruction).toEqual(
      reconstruction.map((_, at) => data[start + Math.floor(at / width) * stride + (at % width)]),
    );
  }
});
