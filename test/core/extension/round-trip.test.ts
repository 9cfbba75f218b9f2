import { expect, test } from 'vitest';
import { trafficOf } from '../../../src/blocks/traffic.js';
import { encodeAll, scene } from '../../../tools/support/encoding.js';
import { range } from '../../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../../tools/support/pictures.js';
import { codedPicturesOf, experimentalCase, toolCounts } from '../../../tools/support/extension/cases.js';

const SIZE = { width: 136, height: 72 };
const frames = scene(SIZE, 6, 1);

/** Checks that the decoder gives the reconstruction, and finds the tools that the encoder counted. */
async function roundTrip(config, source = frames, threads = 1) {
  const { stream, reconstruction, statistics } = await encodeAll(config, source);
  const pictures = await decodeAll(stream, { blocks: true, threads });
  expect(md5Of(pictures)).toBe(md5(reconstruction));
  const blocks = pictures.flatMap((picture) => [...picture.blocks]);
  const direct = blocks.filter(({ parts }) => parts[0].tools?.includes('direct'));
  const { candidates = 0, median = 0, template = 0 } = toolCounts(pictures);
  const chromaUni = blocks
    .flatMap(({ parts }) => parts)
    .filter(({ tools }) => tools?.includes('chroma-uni') && !tools.includes('direct')).length;
  const sumOf = (name) => statistics.reduce((sum, { counts }) => sum + counts[name], 0);
  const found = { candidates, median, template, chromaUni, direct: direct.length };
  expect(Object.fromEntries(Object.keys(found).map((name) => [name, sumOf(name)]))).toEqual(found);
  return { stream, pictures, blocks, direct, sumOf };
}

const withTools = (tools, options?) => roundTrip({ ...SIZE, qp: 26, tools: tools.split(' '), ...options });
const using = (blocks, tool) => blocks.filter(({ parts }) => parts.some(({ tools }) => tools?.includes(tool)));
const valuesOf = (items, read) => [...new Set(items.map(read))].toSorted();

test.each([
  ['mv-candidates=reduced', 'candidates'],
  ['mv-candidates=full', 'candidates'],
  ['mv-implicit=median', 'median'],
  ['mv-implicit=template', 'template'],
  ['mv-implicit=both', 'median template'],
  ['mv-implicit=both mv-mode=block mv-candidates=reduced', 'candidates median template'],
  ['direct-p=copy', 'direct'],
  ['direct-p=enhanced', 'direct'],
  ['direct-p=acceleration', 'direct'],
  ['direct-p=pixel', 'carried direct'],
])('%s is chosen, and decodes exactly', async (tools, chosen) => {
  const { pictures } = await withTools(tools);
  expect(Object.keys(toolCounts(pictures)).toSorted().join(' ')).toBe(chosen);
});

test('mv-mode=depth is explicit in the two largest sizes', async () => {
  const { blocks } = await withTools('mv-candidates=full mv-implicit=median mv-mode=depth');
  expect(valuesOf(using(blocks, 'candidates'), ({ width }) => width >= 32)).toEqual([true]);
  expect(valuesOf(using(blocks, 'median'), ({ width }) => width >= 32)).toEqual([false]);
});

test('mv-mode=skip is explicit in skipped units alone', async () => {
  const { blocks } = await withTools('mv-candidates=full mv-implicit=median mv-mode=skip');
  expect(valuesOf(using(blocks, 'candidates'), ({ mode }) => mode)).toEqual(['skip']);
  expect(valuesOf(using(blocks, 'median'), ({ mode }) => mode)).toEqual(['inter']);
});

test('mv-mode=slice chooses for each slice of a picture', async () => {
  const { stream, pictures } = await withTools('mv-candidates=full mv-implicit=median mv-mode=slice slices=3', {
    bFrames: 0,
  });
  const flags = codedPicturesOf(stream).map(({ segments }) =>
    segments.map(({ slice }) => slice.slice_mv_implicit_flag),
  );
  expect(flags.some((picture) => picture.includes(true) && picture.includes(false))).toBe(true);
  for (const [index, { blocks }] of pictures.entries()) {
    for (const { slice } of using([...blocks], 'median')) expect(flags[index][slice]).toBe(true);
    for (const { slice } of using([...blocks], 'candidates')) expect(flags[index][slice]).toBe(false);
  }
});

test.each([
  ['always', ['inter', 'skip']],
  ['never', ['skip']],
  ['40', ['inter', 'skip']],
  ['10', ['skip']],
])('direct-residual=%s gives direct units of the modes %s', async (rule, modes) => {
  const { direct } = await withTools(`direct-p=enhanced direct-residual=${rule}`, { qp: 20 });
  expect(valuesOf(direct, ({ mode }) => mode)).toEqual(modes);
});

test('a direct unit that is good enough ends the search', async () => {
  const planes = frames[0].planes.map((plane) => ({ ...plane, data: plane.data.map((sample) => 100 + (sample >> 5)) }));
  const still = frames.map((frame) => ({ ...frame, planes }));
  const { sumOf } = await roundTrip({ ...SIZE, qp: 35, tools: ['direct-p=copy'] }, still);
  expect(sumOf('directExits')).toBeGreaterThan(0);
});

test('direct units keep to bandwidth=forbid', async () => {
  const { direct } = await withTools('direct-p=copy bandwidth=forbid bandwidth-uni-size=64x64', { bFrames: 0 });
  expect(direct.length).toBeGreaterThan(0);
  expect(direct.flatMap(({ parts }) => parts).filter(({ l0 }) => l0.mv.every((value) => value % 8))).toEqual([]);
});

/** The reference samples for each luma sample of the bi-predicted parts up to 32x32. */
function smallBiTraffic({ pictures, blocks }) {
  const { layout } = pictures[0].blocks.tables;
  const parts = blocks
    .flatMap((block) => block.parts)
    .filter((part) => part.l0 && part.l1 && Math.max(part.width, part.height) <= 32);
  const sum = (read) => parts.reduce((total, part) => total + read(part), 0);
  return sum((part) => trafficOf(part, layout).chroma) / sum(({ width, height }) => width * height);
}

test('bandwidth=chroma-uni about halves the chroma traffic of the parts that it restricts', async () => {
  const restricted = smallBiTraffic(await withTools('bandwidth=chroma-uni bandwidth-size=32x32'));
  const free = smallBiTraffic(await roundTrip({ ...SIZE, qp: 26 }));
  expect(restricted / free).toBeGreaterThan(0.35);
  expect(restricted / free).toBeLessThan(0.65);
});

test.each(range(0, 8))(
  'seed %i: a combination from the whole table decodes exactly, with one thread and with several',
  async (seed) => {
    const { config, frames: source, threads } = experimentalCase(seed, 100);
    const { stream, pictures } = await roundTrip(config, source, threads);
    expect(md5Of(await decodeAll(stream, { threads: 1 }))).toBe(md5Of(pictures));
  },
);
