import { expect, test } from 'vitest';
import { trafficOf } from '../../../src/blocks/traffic.js';
import { encodeAll, scene } from '../../../tools/support/encoding.js';
import { range } from '../../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../../tools/support/pictures.js';
import {
  codedPicturesOf,
  experimentalCase,
  partlyStill,
  toolCounts,
  versionFor,
} from '../../../tools/support/extension/cases.js';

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
  return { stream, pictures, blocks, direct, sumOf, work: statistics.reduce((sum, { work }) => sum + work, 0) };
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
  ['merge=median', 'median'],
  ['merge=median mv-candidates=five', 'candidates median'],
  ['direct-b=pixel direct-hypotheses=spatial', 'carried direct hypothesis'],
  ['direct-p=copy direct-hypotheses=coded direct-deblock=strong', 'direct hypothesis strong-deblock'],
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

test('a direct unit that is good enough ends the search and saves work, unless direct-first=off', async () => {
  const planes = frames[0].planes.map((plane) => ({ ...plane, data: plane.data.map((sample) => 100 + (sample >> 5)) }));
  const still = frames.map((frame) => ({ ...frame, planes }));
  const encode = (option) => roundTrip({ ...SIZE, qp: 35, tools: ['direct-p=copy', option] }, still);
  const [first, last] = [await encode('direct-first=on'), await encode('direct-first=off')];
  expect(first.sumOf('directExits')).toBeGreaterThan(0);
  expect(last.sumOf('directExits')).toBe(0);
  expect(first.work).toBeLessThan(last.work);
});

const mixed = partlyStill(frames);

function modeOf({ mode, parts: [{ l0, tools }], transforms }) {
  if (mode === 'intra' || tools?.includes('direct')) return mode === 'intra' ? mode : 'direct';
  return `${l0.mv},${l0.refIndex}` === '0,0,0' && !transforms.some(({ coded }) => coded) ? 'copy' : 'vectors';
}

test.each(['direct-p=copy', 'direct-p=copy merge=zero'])('%s has all four modes of Direct P', async (tools) => {
  const { pictures } = await roundTrip({ ...SIZE, qp: 30, tools: tools.split(' ') }, mixed);
  const blocks = pictures.slice(1).flatMap((picture) => [...picture.blocks]);
  expect(valuesOf(blocks, modeOf)).toEqual(['copy', 'direct', 'intra', 'vectors']);
});

test('with merge=zero, just the skipped units are copies, and nothing merges', async () => {
  const { blocks } = await roundTrip({ ...SIZE, qp: 30, bFrames: 1, tools: ['merge=zero'] }, mixed);
  const skipped = blocks.filter(({ mode }) => mode === 'skip');
  expect(using(blocks, 'zero')).toEqual(skipped);
  const motions = skipped.flatMap(({ parts: [{ l0, l1 }] }) => (l1 ? [l0, l1] : [l0]));
  expect(valuesOf(motions, ({ mv, refIndex }) => `${mv} ${refIndex}`)).toEqual(['0,0 0']);
  expect(blocks.flatMap(({ parts }) => parts).filter(({ merge }) => merge !== undefined)).toEqual([]);
});

test('a run goes on through tree units up to its longest, and ends with its row', async () => {
  const size = { width: 320, height: 256, qp: 30 };
  const [frame] = scene(size, 1);
  const flat = range(0, 3).map((time) => ({
    ...frame,
    timestamp: time * frame.duration,
    planes: frame.planes.map((plane) => ({ ...plane, data: plane.data.map(() => 128) })),
  }));
  const startsWith = async (...tools) => {
    const { pictures } = await roundTrip(
      { ...size, tools: ['direct-p=copy', 'direct-runs', 'ctb=16', ...tools] },
      flat,
    );
    return [...pictures[2].blocks].flatMap(({ parts }, index) => (parts[0].tools?.includes('run') ? [] : [index]));
  };
  expect(await startsWith()).toEqual([0, 256]);
  expect(await startsWith('wpp')).toEqual(range(0, 16).map((row) => 20 * row));
});

test('every combination of the first release’s experimental tools is still version 1', () => {
  const choices = [
    ['mv-candidates=reduced', 'mv-candidates=full'],
    ['mv-implicit=median', 'mv-implicit=template mv-mode=slice', 'mv-implicit=both mv-mode=skip'],
    [
      'direct-p=copy',
      'direct-p=enhanced direct-residual=24',
      'direct-p=acceleration direct-residual=never',
      'direct-p=pixel',
    ],
    ['bandwidth=chroma-uni bandwidth-size=16x16', 'bandwidth=round', 'bandwidth=forbid bandwidth-uni-size=8x8'],
    ['adaptive-qp qp-group=16 wpp slices=2 dependent-slices partition-refine best-field-first'],
  ];
  const combinations = choices.reduce(
    (all, options) => all.flatMap((tools) => ['', ...options].map((option) => `${tools} ${option}`)),
    [''],
  );
  const versions = combinations.map((tools) => versionFor({ ...SIZE, tools: tools.split(' ').filter(Boolean) }));
  expect(valuesOf(versions, Number)).toEqual([0, 1]);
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
