import { expect, test } from 'vitest';
import { isExperimental, parseTools, TOOLS } from '../../src/encoder/coding-tools.js';
import { chooseReferences, keptPictures, planGroup, reorderDepth } from '../../src/encoder/picture-structure.js';
import { sequencesOf } from '../../src/encoder/sequence.js';
import { codingOf, settingsOf } from '../../src/encoder/settings.js';
import { escapeBytes } from '../../src/encoder/syntax/nal-writer.js';
import { hasSmallTiles } from '../../src/encoder/syntax/profile-writer.js';
import { codecString } from '../../src/codecs/hevc/syntax/profile.js';
import { pictureFormatOf } from '../../src/codecs/hevc/syntax/sps-format.js';
import { range } from '../../tools/support/fixtures.js';

const sequence = (options) => sequencesOf(settingsOf({ width: 256, height: 192, ...options }))[0];

test('reads tools, and knows which are experimental', () => {
  const tools = parseTools(['tiles=3x2', 'wpp', 'wpp', 'direct-p=pixel', 'direct-residual=0']);
  expect(tools).toMatchObject({ tiles: { width: 3, height: 2 }, wpp: true, directP: 'pixel', directResidual: 0 });
  const experimental = ['bandwidth=round', 'bandwidth=chroma-uni', 'mv-implicit=both', 'adaptive-qp'].map((option) =>
    isExperimental(parseTools([option])),
  );
  expect(experimental).toEqual([false, true, true, false]);
  for (const { suggested, read } of TOOLS) if (suggested) expect(read(suggested)).toBeDefined();
});

test.each([
  [{ tools: ['warp'] }, /"warp" is not a tool; there are adaptive-qp/],
  [{ tools: ['wpp=1'] }, /wpp takes no value/],
  [{ tools: ['direct-p'] }, /direct-p needs a value: copy, enhanced/],
  [{ tools: ['tiles=0x2'] }, /tiles is CxR.*not "0x2"/],
  [{ tools: ['bandwidth=round', 'bandwidth=forbid'] }, /bandwidth=round conflicts with bandwidth=forbid/],
  [{ tools: ['mv-mode=skip'] }, /mv-mode=skip needs mv-implicit/],
  [{ tools: ['bandwidth=chroma-uni', 'bandwidth-uni-size=8x8'] }, /bandwidth-uni-size=8x8 needs bandwidth=round, /],
  [{ tools: ['bandwidth=chroma-uni'], bFrames: 0 }, /chroma-uni conflicts with 0 B frames/],
  [{ tools: ['bandwidth=round', 'bandwidth-size=8x4'] }, /size=8x4 restricts nothing: .* 8x8, 16x4 and 4x16/],
  [{ tools: ['bandwidth=round', 'bandwidth-uni-size=4x4'] }, /uni-size=4x4 restricts nothing: .* 8x4 and 4x8/],
  [{ tools: ['direct-p=copy'], keyInterval: 1 }, /direct-p conflicts with a key interval of 1/],
  [{ tools: ['direct-p=copy'], references: 1 }, /direct-p conflicts with 1 reference/],
  [{ tools: ['direct-b=copy'], bFrames: 0 }, /direct-b conflicts with 0 B frames/],
  [{ tools: ['direct-runs'] }, /direct-runs needs direct-p or direct-b/],
  [{ tools: ['merge=zero', 'below-left=off'] }, /below-left=off conflicts with merge=zero/],
  [{ tools: ['tiles=17x1'] }, /tiles=17x1 conflicts with pictures of 256x192/],
  [{ tools: ['best-field-first'], height: 190 }, /best-field-first conflicts with a height of 190/],
  [{ tools: ['wpp', 'tiles=2x2'] }, /wpp conflicts with tiles/],
  [{ tools: ['adaptive-qp', 'adaptive-qp=cost'] }, /adaptive-qp conflicts with adaptive-qp=cost/],
  [{ tools: ['qp-restart=none'] }, /qp-restart=none needs wpp/],
  [{ tools: ['qp-restart=segment', 'wpp'] }, /qp-restart=segment needs dependent-slices and adaptive-qp/],
  [{ tools: ['b-frames=off'], bFrames: 3 }, /b-frames=off conflicts with 3 B frames/],
  [{ tools: ['b-frames=on'], bFrames: 0 }, /b-frames=on conflicts with 0 B frames/],
  [{ tools: ['b-frames=off', 'small-bi=on'] }, /small-bi=on conflicts with b-frames=off/],
  [{ tools: ['b-frames=off', 'direct-b=copy'] }, /direct-b conflicts with b-frames=off/],
  [{ tools: ['b-frames=off', 'bandwidth=forbid'] }, /bandwidth=forbid conflicts with b-frames=off/],
  [{ tools: ['fractional-mv=off', 'direct-p=pixel'] }, /fractional-mv=off conflicts with direct-p=pixel/],
  [{ tools: ['deblocking=off', 'direct-p=copy', 'direct-deblock=strong'] }, /deblocking=off conflicts with direct-deb/],
  [{ tools: ['intra-in-p=off'], keyInterval: 1 }, /intra-in-p=off conflicts with a key interval of 1/],
  [{ tools: ['ctb=16', 'adaptive-qp', 'qp-group=32'] }, /ctb=16 conflicts with qp-group=32/],
  [{ tools: ['ctb=64', 'tiles=5x1'] }, /tiles=5x1 conflicts with ctb=64 in pictures of 256x192/],
  [{ tools: ['bandwidth=round', 'chroma-list=1'] }, /chroma-list=1 needs bandwidth=chroma-uni/],
  [{ tools: ['bandwidth=chroma-uni', 'bandwidth-rule=all'] }, /bandwidth-rule=all needs bandwidth=round/],
  [{ qp: 52 }, /qp is a whole number from 0 to 51/],
  [{ width: 255 }, /even size, not 255x192/],
])('refuses %j', (options, message) => {
  expect(() => sequence(options)).toThrow(message);
});

test.each([
  [{ width: 176, height: 144, frameRate: 15, bFrames: 3 }, 'hvc1.1.6.L30.B0'],
  [{ width: 1920, height: 1080, frameRate: 30 }, 'hvc1.1.6.L120.B0'],
  [{ width: 1920, height: 1080, frameRate: 60, bitDepth: 10, bFrames: 15, references: 4 }, 'hvc1.2.4.L123.B0'],
  [{ width: 3840, height: 2160, frameRate: 60, chromaFormat: '4:2:2' }, 'hvc1.4.10.L153.BD.8'],
  [{ chromaFormat: '4:4:4' }, 'hvc1.4.10.L60.BE.8'],
  [{ width: 1024, tools: ['tiles=4x1'] }, 'hvc1.1.6.L120.B0'],
  [{ width: 3840, height: 2160, tools: ['ctb=16'] }, 'hvc1.1.6.L255.B0'],
  [{ fields: 'top-first' }, 'hvc1.1.6.L60.60'],
])('%j has the profile and level %s', (options, codec) => {
  expect(codecString(sequence(options).pps.sps.profile_tier_level)).toBe(codec);
});

test.each([
  [{ width: 450, tools: ['tiles=2x1'] }, false],
  [{ width: 448, tools: ['tiles=2x1'] }, true],
  [{ height: 240, tools: ['tiles=1x4'] }, false],
  [{ height: 240, tools: ['tiles=1x3'], fields: 'top-first' }, true],
  [{ tools: ['tiles=2x1', 'direct-p=copy'] }, false],
  [{ width: 64 }, false],
])('%j has tiles below the size of its profile: %s', (options, isSmall) => {
  expect(hasSmallTiles(sequence(options).settings)).toBe(isSmall);
});

test.each([
  ['mv-candidates=full mv-implicit=both direct-p=pixel direct-first=off', { lab_extension_version: 1 }],
  ['merge=standard below-left=on', { lab_extension_version: 0 }],
  ['mv-candidates=five', { lab_extension_version: 2, mv_candidates_idc: 3 }],
  ['merge=zero direct-b=pixel direct-residual=9', { merge_idc: 2, direct_b_idc: 2, DirectResidualQp: 9 }],
])('%s is signalled with the lowest version that has it', (tools, elements) => {
  expect(sequence({ tools: tools.split(' ') }).pps.sps).toMatchObject(elements);
});

test('states the size, the colour, the shape and the rate', () => {
  const colorSpace = { primaries: 'bt2020', transfer: 'hlg', matrix: 'bt2020-ncl', fullRange: true };
  const signal = { colorSpace, chromaLocation: 2, pixelAspectRatio: 40 / 33 };
  const { sps } = sequence({ width: 50, height: 34, frameRate: 29.97, ...signal }).pps;
  const visibleRect = { x: 0, y: 0, width: 50, height: 34 };
  expect(pictureFormatOf(sps)).toMatchObject({ codedWidth: 56, codedHeight: 40, visibleRect, ...signal });
  expect(sps.vui).toMatchObject({ vui_time_scale: 30_000, vui_num_units_in_tick: 1001 });
});

// The picture has 4x3 CTBs. Dependent segments are negative.
test.each([
  ['slices=5', [0, 2, 4, 7, 9]],
  ['slices=2 wpp', [0, 4]],
  ['slices=4 wpp', [0, 2, 4, 8]],
  ['slices=2 tiles=2x2', [0, 4]],
  ['slices=3 tiles=2x1', [0, 5, 2]],
  ['slices=2 dependent-slices', [0, -4, 6, -8]],
  ['tiles=2x1 dependent-slices', [0, -4, -8, -2, -6, -10]],
])('%s starts segments at %j', (tools, starts) => {
  const { segments } = sequence({ tools: tools.split(' ') });
  expect(segments.map((start) => start.slice_segment_address * (start.dependent_slice_segment_flag ? -1 : 1))).toEqual(
    starts,
  );
});

test('codes a group by halving', () => {
  const plans = planGroup(codingOf({}), 9, 16);
  expect(plans.map(({ type, position }) => type + position).join(' ')).toBe('P16 B12 B10 B9 B11 B14 B13 B15');
  expect(plans.filter(({ isReference }) => isReference).map(({ position }) => position)).toEqual([16, 12, 10, 14]);
});

test.each(range(0, 16))('with %i B frames, pictures keep to the stated buffer and have their neighbours', (bFrames) => {
  const coding = codingOf({ bFrames, references: 4 });
  let available = [{ poc: 0 }];
  const coded = [0];
  const size = bFrames + 1;
  for (const { position, isReference } of range(0, 3).flatMap((at) =>
    planGroup(coding, at * size + 1, (at + 1) * size),
  )) {
    const { before, kept } = chooseReferences(coding, position, available);
    expect(position - before[0].poc).toBeLessThanOrEqual(isReference ? size : 1);
    expect(kept.length).toBeLessThanOrEqual(keptPictures(coding));
    expect(coded.filter((poc) => poc > position).length).toBeLessThanOrEqual(reorderDepth(coding));
    coded.push(position);
    available = isReference ? [...kept, { poc: position }] : kept;
  }
});

test('escapes what looks like a start code', () => {
  expect([...escapeBytes(Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0, 4, 0, 0, 3))]).toEqual([
    0, 0, 3, 0, 0, 3, 0, 1, 0, 0, 4, 0, 0, 3, 3,
  ]);
});
