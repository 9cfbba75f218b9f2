import { describe, expect, test } from 'vitest';
import { syntaxAt } from '../../src/analysis/syntax-at.js';
import { trafficOf } from '../../src/blocks/traffic.js';
import { sectionsOf } from '../../src/codecs/hevc/explanations/sections.js';
import { breaksPromise } from '../../src/codecs/hevc/syntax/bandwidth-promise.js';
import { splitNalUnits } from '../../src/codecs/nal/nal-framing.js';
import { parseTools, promiseOf } from '../../src/encoder/coding-tools.js';
import { frameNalUnits } from '../../src/encoder/syntax/nal-writer.js';
import { writeBandwidthPromise } from '../../src/encoder/syntax/sei-writer.js';
import { trafficBound } from '../../src/encoder/traffic-bound.js';
import { roundTrip, scene } from '../../tools/support/encoding.js';
import { codedPicturesOf } from '../../tools/support/extension/cases.js';
import { chunksOf } from '../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';

const CONFIG = { width: 64, height: 64, qp: 12, bFrames: 3 };
const split = (tools) => tools.split(' ').filter(Boolean);
const results = new Map();
const withTools = (tools, chromaFormat = '4:2:0') => {
  const config = { ...CONFIG, chromaFormat, tools: split(tools) };
  const key = tools + chromaFormat;
  if (!results.has(key)) results.set(key, roundTrip(config, scene(config, 5, 2), { trace: true }));
  return results.get(key);
};
const isBi = ({ l0, l1 }) => Boolean(l0 && l1);
const isSmall = ({ width, height }) => width <= 16 && height <= 16;
const has = (part, tool) => part.tools?.includes(tool) ?? false;
const SMALL = 'bandwidth-size=16x16';

/** What the inspector says of the first part with a tool. */
function textFor({ pictures }, tool) {
  for (const picture of pictures) {
    const part = [...picture.blocks].flatMap(({ parts }) => parts).find((other) => has(other, tool));
    if (part) return JSON.stringify(sectionsOf(picture.explain(part.x, part.y), picture.blocks.tables.layout));
  }
}

describe('the bound on reference samples', () => {
  test.each([
    ['small-bi=on', '4:2:0', 14.7],
    ['small-bi=on bandwidth=chroma-uni', '4:2:0', 12.5],
    ['', '4:2:0', 10.1],
    ['bandwidth=chroma-uni', '4:2:0', 8.6],
    // Coded vectors escape the rule.
    ['bandwidth=chroma-uni chroma-uni=merged', '4:2:0', 10.1],
    // Two 8x4 parts: (15 * 11 + 2 * 7 * 5) / 32.
    ['b-frames=off', '4:2:0', 7.3],
    // 2 * (15 * 15 + 2 * 11 * 11) / 64
    ['', '4:4:4', 14.6],
    // Only chroma is filtered, in two 16x8 parts or one of 8x8: 2 * (64 + 2 * 7 * 7) / 64.
    ['fractional-mv=off', '4:2:0', 5.1],
    // Two bi-predicted 16x8 parts: 2 * (23 * 15 + 2 * 11 * 7) / 128.
    ['bandwidth=forbid bandwidth-rule=all', '4:2:0', 7.8],
    // Uni-predicted 8x4 parts that are fractional in one direction: (8 * 11 + 2 * 4 * 5) / 32.
    ['bandwidth=decoder-round bandwidth-rule=all bandwidth-size=64x64 bandwidth-uni-size=64x64', '4:2:0', 4],
  ])('with "%s" at %s is %d', (tools, chromaFormat, bound) => {
    expect(trafficBound(parseTools(split(tools)), chromaFormat)).toBeCloseTo(bound, 1);
  });

  test.each([
    ['', '4:2:0'],
    ['small-bi=on', '4:2:0'],
    [`bandwidth=chroma-uni chroma-list=1 ${SMALL}`, '4:2:0'],
    [`bandwidth=decoder-round bandwidth-rule=any-fractional ${SMALL}`, '4:2:0'],
    [`bandwidth=decoder-round ${SMALL} bandwidth-uni-size=8x8 small-bi=on`, '4:2:2'],
    ['bandwidth=round bandwidth-rule=all mv-implicit=both direct-p=pixel', '4:4:4'],
    ['bandwidth=chroma-uni chroma-uni=merged direct-b=pixel direct-hypotheses=coded merge=median', '4:2:0'],
  ])('with "%s" at %s holds for every unit, and some come near it', async (tools, chromaFormat) => {
    const { pictures } = await withTools(tools, chromaFormat);
    const perSample = pictures.flatMap(({ blocks }) =>
      [...blocks].map(({ width, height, parts }) => {
        const traffics = parts.map((part) => trafficOf(part, blocks.tables.layout));
        return traffics.reduce((sum, { luma, chroma }) => sum + luma + chroma, 0) / (width * height);
      }),
    );
    const share = Math.max(...perSample) / trafficBound(parseTools(split(tools)), chromaFormat);
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(0.6);
  });
});

test('small-bi=on lets 8x4 and 4x8 parts use both lists, merged or not', async () => {
  const smallestBi = ({ parts }) => parts.filter((part) => isBi(part) && part.width + part.height === 12);
  expect(smallestBi(await withTools(''))).toEqual([]);
  const result = await withTools('small-bi=on');
  expect(new Set(smallestBi(result).map(({ merge }) => merge !== undefined))).toEqual(new Set([true, false]));
  expect(result.parts.filter((part) => has(part, 'small-bi'))).toEqual(smallestBi(result));
  expect(textFor(result, 'small-bi')).toContain('small-bi=on');
});

test('chroma-list=1 fetches no chroma from list 0', async () => {
  const result = await withTools(`bandwidth=chroma-uni chroma-list=1 ${SMALL}`);
  const part = result.parts.find((other) => isBi(other) && isSmall(other));
  const { fetches } = trafficOf(part, result.pictures[0].blocks.tables.layout);
  expect(fetches.map(({ chroma }) => chroma !== null)).toEqual([false, true]);
  expect(textFor(result, 'chroma-uni')).toContain('from list 1 alone');
});

test('chroma-uni=merged leaves parts with coded vectors alone', async () => {
  const { parts } = await withTools(`bandwidth=chroma-uni chroma-uni=merged ${SMALL}`);
  const kinds = parts
    .filter((part) => isBi(part) && isSmall(part))
    .map((part) => `${part.merge !== undefined} ${has(part, 'chroma-uni')}`);
  expect(new Set(kinds)).toEqual(new Set(['true true', 'false false']));
});

test('bandwidth=decoder-round keeps the vectors as sent, and reads no more than the parts themselves', async () => {
  const result = await withTools(`bandwidth=decoder-round bandwidth-rule=any-fractional ${SMALL}`);
  const { layout } = result.pictures[0].blocks.tables;
  const small = result.parts.filter((part) => isBi(part) && isSmall(part));
  expect(new Set(small.filter((part) => has(part, 'rounded')).map(({ merge }) => merge !== undefined))).toEqual(
    new Set([true, false]),
  );
  expect(small.some(({ l0 }) => l0.mv[0] % 4 !== 0)).toBe(true);
  for (const part of small) {
    const area = part.width * part.height;
    expect(trafficOf(part, layout)).toMatchObject({ luma: 2 * area, chroma: area });
  }
  expect(textFor(result, 'rounded')).toContain('bandwidth=decoder-round');
});

describe('the promise', () => {
  const promise = (tools) => promiseOf(parseTools(split(tools)));
  const warningsOf = async (stream, options) => {
    const warnings = [];
    const pictures = await decodeAll(stream, { ...options, warning: ({ message }) => warnings.push(message) });
    return { warnings, pictures };
  };
  /** Puts a unit before the first slice. */
  const withUnit = (stream, unit) => frameNalUnits(splitNalUnits(stream, 0).toSpliced(3, 0, unit), 'start-code');

  test.each([
    ['round', 'both-fractional', [true, false, false]],
    ['round', 'any-fractional', [true, true, false]],
    ['round', 'all', [true, true, false]],
    ['forbid', 'all', [true, true, true]],
  ])('of %s with %s is broken by vectors that are fractional, partly so, or whole: %j', (method, rule, broken) => {
    const parts = [
      [1, 4],
      [8, 4],
      [-8, 16],
    ].map((mv) => ({ width: 8, height: 8, l0: { mv }, l1: { mv } }));
    const made = promise(`bandwidth=${method} bandwidth-rule=${rule}`);
    expect(parts.map((part) => breaksPromise(part, made, { x: 1, y: 1 }))).toEqual(broken);
    expect(breaksPromise({ ...parts[0], width: 16 }, made, { x: 1, y: 1 })).toBe(false);
  });

  test.each([
    `bandwidth=round ${SMALL} bandwidth-uni-size=8x8`,
    `bandwidth=round bandwidth-rule=any-fractional ${SMALL}`,
    `bandwidth=forbid bandwidth-rule=all ${SMALL}`,
  ])('of "%s" is sent and kept, and a stream that breaks it gets one warning', async (tools) => {
    const kept = await withTools(tools);
    const [{ sei, segments }] = codedPicturesOf(kept.stream);
    expect(sei.bandwidthPromise).toBeDefined();
    expect(segments[0].pps.sps.lab_extension_version).toBe(0);
    expect((await warningsOf(kept.stream)).warnings).toEqual([]);

    const { stream } = await withTools('');
    const { warnings, pictures } = await warningsOf(withUnit(stream, writeBandwidthPromise(promise(tools))));
    expect(warnings).toEqual([expect.stringContaining(`breaks the stream's own promise, ${split(tools)[0]} with`)]);
    expect(md5Of(pictures)).toBe(md5Of(await decodeAll(stream)));
    expect(pictures.some(({ blocks, damaged }) => blocks || damaged)).toBe(false);
  });

  test('shows in the syntax tree', async () => {
    const { stream } = await withTools(`bandwidth=forbid bandwidth-rule=all ${SMALL}`);
    const flatten = (nodes = []) => nodes.flatMap((node) => [node, ...flatten(node.children)]);
    const nodes = flatten(await syntaxAt(await chunksOf(stream), 0));
    expect(nodes.filter(({ name }) => name.startsWith('bandwidth_')).map(({ note, value }) => note ?? value)).toEqual([
      'forbid',
      'all',
      16,
      16,
      0,
      0,
    ]);
  });

  test('ends at the next key picture', async () => {
    const streams = [await withTools(`bandwidth=forbid bandwidth-rule=all ${SMALL}`), await withTools('')];
    const { warnings, pictures } = await warningsOf(Buffer.concat(streams.map(({ stream }) => stream)));
    expect([warnings, pictures.length]).toEqual([[], 10]);
  });

  test('that cannot be read is dropped with a warning', async () => {
    const unit = writeBandwidthPromise({ ...promise('bandwidth=round'), biSize: { width: 65, height: 8 } });
    const { warnings, pictures } = await warningsOf(withUnit((await withTools('')).stream, unit));
    expect([warnings, pictures.length]).toEqual([[expect.stringContaining('bandwidth_bi_width')], 5]);
  });
});
