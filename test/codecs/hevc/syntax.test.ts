import { describe, expect, test } from 'vitest';
import { BitReader } from '../../../src/engine/bit-reader.js';
import { splitAnnexB } from '../../../src/codecs/nal/nal-framing.js';
import { isSlice, NalType, parseNalUnit } from '../../../src/codecs/hevc/syntax/nal-unit.js';
import { ParameterSets } from '../../../src/codecs/hevc/syntax/parameter-sets.js';
import { PictureOrderCounter } from '../../../src/codecs/hevc/syntax/picture-order.js';
import { codecString } from '../../../src/codecs/hevc/syntax/profile.js';
import { parseCodecString } from '../../../src/codecs/hevc/codec-string.js';
import { readScalingListData } from '../../../src/codecs/hevc/syntax/scaling-list.js';
import { fieldOf, parseSei } from '../../../src/codecs/hevc/syntax/sei.js';
import { readShortTermRps } from '../../../src/codecs/hevc/syntax/short-term-rps.js';
import { parseSliceSegment } from '../../../src/codecs/hevc/syntax/slice-header.js';
import { pictureFormatOf } from '../../../src/codecs/hevc/syntax/sps-format.js';
import { bits, se, ue } from '../../../tools/support/bits.js';
import { fixture, range } from '../../../tools/support/fixtures.js';

const unitsOf = (name) => splitAnnexB(fixture(`${name}.h265`)).map(parseNalUnit);

function parse(name) {
  const units = unitsOf(name);
  const sets = new ParameterSets();
  for (const nal of units) sets.add(nal);
  const segments = units.filter((nal) => isSlice(nal.nal_unit_type)).map((nal) => parseSliceSegment(nal, sets));
  const { pps } = segments[0];
  const sei = units.filter((nal) => nal.nal_unit_type >= NalType.PREFIX_SEI_NUT).map((nal) => parseSei(nal, pps.sps));
  return { segments, pps, sps: pps.sps, sei, format: pictureFormatOf(pps.sps) };
}

test.each([
  ['main', { format: { chromaFormat: '4:2:0', bitDepth: 8 }, pps: { diff_cu_qp_delta_depth: 2 } }],
  ['mono12', { format: { chromaFormat: '4:0:0', bitDepth: 12 } }],
  ['422-10', { format: { chromaFormat: '4:2:2', chromaBitDepth: 10 }, pps: { pps_cb_qp_offset: 3 } }],
  ['cropped', { format: { codedWidth: 208, codedHeight: 128, visibleRect: { x: 0, y: 0, width: 202, height: 118 } } }],
  ['anamorphic', { format: { pixelAspectRatio: 4 / 3 } }],
  ['amp', { sps: { amp_enabled_flag: true, max_transform_hierarchy_depth_inter: 2 } }],
  ['lossless', { pps: { transquant_bypass_enabled_flag: true } }],
  ['transform-skip', { pps: { transform_skip_enabled_flag: true, sign_data_hiding_enabled_flag: false } }],
  [
    'constrained-intra',
    { pps: { constrained_intra_pred_flag: true, pps_tc_offset_div2: -2, pps_beta_offset_div2: 3 } },
  ],
  ['no-filters', { sps: { CtbLog2SizeY: 5, sample_adaptive_offset_enabled_flag: false } }],
  ['temporal-layers', { sps: { sps_max_sub_layers_minus1: 1 } }],
])('the parameter sets of %s say what the encoder was told', (name, facts) => {
  expect(parse(name)).toMatchObject(facts);
});

test('slices have their addresses, and a substream for each row', () => {
  const picture = parse('slices').segments.slice(0, 3);
  expect(picture.map((segment) => segment.slice_segment_address)).toEqual([0, 39, 78]);
  expect(picture.map((segment) => segment.entryPoints.length)).toEqual([2, 2, 2]);
});

test('a fade has weights', () => {
  const tables = parse('weighted').segments.flatMap(({ slice }) => slice.pred_weight_table ?? []);
  expect(tables.some((table) => table.weights[0][0][0].weight > 1 << table.luma_log2_weight_denom)).toBe(true);
});

test.each([
  ['main', 16],
  ['hash-crc', 2],
  ['hash-checksum', 4],
])('the hashes of %s take %i bytes', (name, length) => {
  expect(parse(name).sei[0].decoded_picture_hash.digests.map((digest) => digest.length)).toEqual([
    length,
    length,
    length,
  ]);
});

test('fields are told apart', () => {
  const fields = parse('fields').sei.flatMap(({ pic_struct }) => fieldOf(pic_struct) ?? []);
  expect(fields.toSorted()).toEqual([...Array(4).fill('bottom'), ...Array(4).fill('top')]);
});

test('parameter sets may come in any order, and a new SPS changes what a PPS means', () => {
  const [, sps, pps] = unitsOf('main');
  const sets = new ParameterSets();
  sets.add(pps);
  expect(() => sets.pps(0)).toThrow(/sequence parameter set 0 is missing/);
  sets.add(sps);
  const first = sets.pps(0);
  expect([sets.add(sps), sets.pps(0) === first]).toEqual([false, true]);
  sets.add(unitsOf('anamorphic')[1]);
  expect([first.colWidth, sets.pps(0).colWidth]).toEqual([[4], [2]]);
});

test('a reference picture set is predicted from another', () => {
  const source = readShortTermRps(new BitReader(bits(ue(2), ue(1), ue(0), 1, ue(1), 1, ue(1), 1)), [], false);
  const deltas = (set) => [set.S0, set.S1].map((side) => side.map((ref) => [ref.deltaPoc, ref.usedByCurrPic]));
  expect(deltas(source)).toEqual([
    [
      [-1, true],
      [-3, true],
    ],
    [[2, true]],
  ]);
  // Moved by -1: -1 is used, -3 is dropped, 2 is only kept, and the source's own picture is used.
  const predicted = readShortTermRps(new BitReader(bits(1, 1, ue(0), 1, '00', '01', 1)), [source], false);
  expect(deltas(predicted)).toEqual([
    [
      [-1, true],
      [-2, true],
    ],
    [[1, false]],
  ]);
});

test('scaling lists are laid out diagonally, copied and defaulted', () => {
  const ramp = [1, ...range(0, 16).map(() => se(1))];
  const factors = readScalingListData(new BitReader(bits(...ramp, 0, ue(1), ...range(0, 18).map(() => `0${ue(0)}`))));
  expect([...factors[0][0]]).toEqual([9, 11, 14, 18, 10, 13, 17, 21, 12, 16, 20, 23, 15, 19, 22, 24]);
  expect(factors[0][1]).toEqual(factors[0][0]);
  expect([factors[1][0].at(-1), factors[3][3].at(-1), factors[3][0][0]]).toEqual([115, 91, 16]);
});

describe('picture order', () => {
  const next = (counter, type, lsb) =>
    counter.next(
      { nal_unit_type: type, TemporalId: 0 },
      { pps: { sps: { log2MaxPicOrderCntLsb: 4 } }, slice_pic_order_cnt_lsb: lsb },
    );

  test('goes on when its low bits wrap', () => {
    const counter = new PictureOrderCounter();
    next(counter, NalType.IDR_N_LP, 0);
    expect([7, 14, 3, 15, 6].map((lsb) => next(counter, NalType.TRAIL_R, lsb).PicOrderCntVal)).toEqual([
      7, 14, 19, 15, 22,
    ]);
  });

  test('skips RASL pictures only where decoding starts', () => {
    const counter = new PictureOrderCounter();
    expect(counter.canDecode(NalType.TRAIL_R)).toBe(false);
    next(counter, NalType.CRA_NUT, 4);
    expect([counter.canDecode(NalType.RASL_N), counter.canDecode(NalType.RADL_N)]).toEqual([false, true]);
    next(counter, NalType.CRA_NUT, 8);
    expect(counter.canDecode(NalType.RASL_N)).toBe(true);
  });
});

test('codec strings', () => {
  expect(codecString(parse('main10').sps.profile_tier_level)).toMatch(/^hvc1\.2\.4\.L\d+\.90$/);
  expect(codecString(parseCodecString('hev1.A4.10.H153.9d.8'))).toBe('hvc1.A4.10.H153.9D.8');
  expect(parseCodecString('avc1.64001f')).toBeUndefined();
});
