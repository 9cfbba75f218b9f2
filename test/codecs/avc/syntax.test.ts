import { expect, test } from 'vitest';
import { parseAvcc } from '../../../src/codecs/avc/syntax/avcc.js';
import { parseNalUnit } from '../../../src/codecs/avc/syntax/nal-unit.js';
import { parsePps } from '../../../src/codecs/avc/syntax/pps.js';
import { codecString, profileName } from '../../../src/codecs/avc/syntax/profile.js';
import { parseCodecString } from '../../../src/codecs/avc/codec-string.js';
import { readSps } from '../../../src/codecs/avc/syntax/sps.js';
import { BitReader } from '../../../src/engine/bit-reader.js';
import { bits, se, u, ue } from '../../../tools/support/bits.js';

const ABSENT = '0';
const DEFAULT = `1${se(-8)}`;
/** A list whose first weight is `first`, and whose others are all 1 more. */
const coded = (first) => `1${se(first - 8)}${se(1)}${se(-first - 1)}`;

function spsWith({ lists = undefined, size = [ue(119), ue(33)], crop = '0', vui = '0' } = {}) {
  const format = [ue(1), ue(0), ue(0), '0', lists ? `1${lists.join('')}` : '0'];
  const order = [ue(0), ue(2), ue(1), '0'];
  return readSps(new BitReader(bits(u(24, 0x640028), ue(0), ...format, ...order, ...size, '011', crop, vui)));
}

/** The first weight of each of the eight matrices. */
function firstWeights(sps, lists) {
  const start = [ue(0), ue(0), '10', ue(0), ue(0), ue(0), '000', se(0), se(0), se(0), '100'];
  const pps = parsePps(
    parseNalUnit(bits(u(8, 0x68), ...start, '1', lists ? `1${lists.join('')}` : '0', se(0), '1')),
    sps,
  );
  return [...pps.weightScale4x4.filter((_, at) => at % 16 === 0), pps.weightScale8x8[0], pps.weightScale8x8[64]];
}

test('absent scaling lists fall back on the list before, the sequence or the default', () => {
  const sps = spsWith({ lists: [coded(20), ABSENT, DEFAULT, ABSENT, coded(30), ABSENT, coded(40), ABSENT] });
  const lists = [ABSENT, coded(50), ABSENT, ABSENT, ABSENT, ABSENT, ABSENT, coded(60)];
  expect(firstWeights(spsWith(), undefined)).toEqual(Array(8).fill(16));
  expect(firstWeights(sps, undefined)).toEqual([20, 20, 6, 10, 30, 30, 40, 9]);
  expect(firstWeights(sps, lists)).toEqual([20, 50, 50, 10, 10, 10, 40, 60]);
  expect(firstWeights(spsWith(), lists)).toEqual([6, 50, 50, 10, 10, 10, 6, 60]);
});

test('interlaced 4:2:0 is cropped in steps of four lines', () => {
  const { croppingRectangle } = spsWith({ crop: `1${ue(1)}${ue(0)}${ue(0)}${ue(2)}` });
  expect(croppingRectangle).toEqual({ x: 2, y: 0, width: 1918, height: 1080 });
});

test('a VUI that is cut short keeps what it had', () => {
  expect(spsWith({ vui: `11${u(8, 14)}0001` }).vui).toMatchObject({ aspect_ratio_idc: 14, time_scale: 0 });
});

test.each([
  ['limit-exceeded', { size: [ue(2000), ue(2000)] }],
  ['damaged-stream', { crop: `1${ue(960)}${ue(0)}${ue(0)}${ue(0)}` }],
])('an impossible size is %s', (code, options) => {
  expect(() => spsWith(options)).toThrow(expect.objectContaining({ code }));
});

test('a record that ends inside a parameter set is damaged', () => {
  expect(() => parseAvcc(Uint8Array.of(1, 100, 0, 40, 0xff, 0xe1, 0, 9, 0x67))).toThrow(/damaged/);
});

test.each([
  ['avc1.42c01e', 'Constrained Baseline'],
  ['avc1.640028', 'High'],
  ['avc1.7a1029', 'High 4:2:2 Intra'],
])('%s is %s', (codec, name) => {
  expect(profileName(parseCodecString(codec))).toBe(name);
  expect(codecString(parseCodecString(codec))).toBe(codec);
});
