import { describe, expect, test } from 'vitest';
import { fieldsInByte, nodeAt } from '../../components/inspector/syntax-rows.js';
import { readSyntax } from '../../src/analysis/read-syntax.js';
import { syntaxAt } from '../../src/analysis/syntax-at.js';
import { noteMetadata } from '../../src/codecs/analysis/metadata.js';
import { chunksOf, collect, fixture, join } from '../../tools/support/fixtures.js';

const flatten = (nodes = []) => nodes.flatMap((node) => [node, ...flatten(node.children)]);
const named = (nodes, name) => flatten(nodes).filter((node) => node.name === name);
const binary = (value, bits) => value.toString(2).padStart(bits, '0');
const odd = (code) => (binary(code, 7).replaceAll('0', '').length % 2 ? code : code | 0x80);

/** Each is a value and its length in bits. */
function packed(...fields) {
  const bits = fields.map(([value, length]) => binary(value, length)).join('');
  return bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
}

function escaped(bytes) {
  const result = [];
  for (const byte of bytes)
    result.push(...(byte <= 3 && result.at(-1) === 0 && result.at(-2) === 0 ? [3, byte] : [byte]));
  return result;
}

/** Each number must be what its place in the unit's bytes holds, in one of the three codings. */
function expectInPlace(unit) {
  const stream = [...Buffer.from(unit.hex, 'hex')]
    .map((byte, at) => (unit.escapes.includes(at) ? '--------' : binary(byte, 8)))
    .join('');
  const fields = flatten(unit.children).filter(
    ({ name, value, bits }) => typeof value === 'number' && bits && !/^emulation|^payload[ST]/.test(name),
  );
  const misplaced = fields.filter(({ value, bits, start, end }) => {
    const span = stream.slice(start, end);
    const code = span.replaceAll('-', '');
    const number = parseInt(code, 2);
    const readings = [number, number - 1, number % 2 ? (1 - number) / 2 : number / 2];
    return /^-|-$/.test(span) || code.length !== bits || !readings.includes(value);
  });
  expect(misplaced).toEqual([]);
  return fields.length;
}

test.each(['main.h265', 'weighted.h265', 'avc/high.h264', 'avc/baseline.h264'])(
  'each element of %s lies where its node says',
  async (name) => {
    const pictures = await collect(readSyntax(fixture(name)));
    const units = JSON.parse(JSON.stringify(pictures.slice(0, 3).flatMap((picture) => picture.units)));
    expect(units.reduce((sum, unit) => sum + expectInPlace(unit), 0)).toBeGreaterThan(150);
    expect(units.some(({ escapes }) => escapes.length > 0)).toBe(true);
    for (const unit of units) expect(Buffer.from(fixture(name)).includes(Buffer.from(unit.hex, 'hex'))).toBe(true);
  },
);

test('a byte finds its fields', async () => {
  const [{ units }] = await collect(readSyntax(fixture('main.h265')));
  const path = '/Sequence parameter set#1';
  const sps = nodeAt(units, path);
  const namesIn = (byte) => fieldsInByte(sps, path, byte).map((each) => nodeAt(units, each).name);
  expect(namesIn(0)).toEqual(['forbidden_zero_bit', 'nal_unit_type', 'nuh_layer_id']);
  expect(namesIn(sps.escapes[1])).toEqual(['emulation_prevention_three_byte[1]']);
});

test.each(['open-gop.mp4', 'avc/open-gop.m2t'])(
  '%s has the same pictures from an index, a time and a pipe',
  async (name) => {
    const slicesOf = async (source, from?) =>
      (await collect(readSyntax(source, { from }))).map(({ index, timestamp, units }) => ({
        index,
        timestamp,
        slice: units.find((unit) => unit.name.startsWith('Slice')).hex,
      }));
    const all = await slicesOf(fixture(name));
    expect(all.map(({ timestamp }) => timestamp)).toEqual(all.map((_, index) => index * all[1].timestamp));
    expect(await slicesOf(fixture(name), { index: 13 })).toEqual(all.slice(13));
    expect(await slicesOf(fixture(name), { time: all[13].timestamp + 1 })).toEqual(all.slice(13));
    expect(await slicesOf(new Blob([fixture(name.replace('mp4', 'm2t'))]).stream(), { index: 13 })).toHaveLength(
      all.length - 13,
    );
    expect(await slicesOf(fixture(name), { index: all.length })).toEqual([]);
  },
);

describe.each([
  ['main.h265', [39 << 1, 1]],
  ['avc/high.h264', [6]],
])('SEI in %s', (file, header) => {
  async function unitWith(payload) {
    const [chunk] = await chunksOf(fixture(file));
    const size = [...Array(Math.floor(payload.length / 255)).fill(255), payload.length % 255];
    const data = join(Uint8Array.of(0, 0, 1, ...header, ...escaped([4, ...size, ...payload, 0x80])), chunk.data);
    const units = await syntaxAt([{ ...chunk, data }], chunk.timestamp);
    return units.find(({ note }) => note?.includes('itu_t_t35'));
  }
  const captions = (...triplets) => [
    0xb5,
    0,
    0x31,
    ...Buffer.from('GA94'),
    3,
    0xc0 | triplets.length,
    0xff,
    ...triplets.flat(),
    0xff,
  ];

  test('CEA-608 pairs are characters and control codes', async () => {
    const pairs = [
      [0, 0x14, 0x20, 'CC1 RCL, resume caption loading'],
      [1, 0x1d, 0x2f, 'CC4 EOC, end of caption'],
      [0, 0x14, 0x73, 'CC1 row 15, indent 4, underlined'],
      [0, 0x19, 0x2e, 'CC2 mid-row italics'],
      [0, 0x48, 0x5c, '“Hé”'],
      [0, 0x11, 0x37, 'CC1 “♪”'],
      [0, 0x12, 0x3f, 'CC1 “»”'],
      [0, 0x13, 0x34, 'CC1 “ß”'],
      [0, 0, 0, 'padding'],
    ];
    const triplets = pairs.map(([field, first, second]) => [0xfc | field, odd(first), odd(second)]);
    const unit = await unitWith(captions(...triplets, [0xfc, 0x48, 0x80], [0xfa, 0, 0]));
    expect(
      flatten([unit])
        .filter(({ name }) => name.startsWith('cc['))
        .map(({ note }) => note),
    ).toEqual([
      ...pairs.map(([field, , , meaning]) => `CEA-608 field ${field + 1} · ${meaning}`),
      'CEA-608 field 1 · “H” · wrong parity',
      'padding',
    ]);
    expect(expectInPlace(unit)).toBeGreaterThan(55);
  });

  test('CEA-708 packets have service blocks, commands and text', async () => {
    const unit = await unitWith(
      captions(
        [0xfe, 1, 2],
        [0xff, 0x85, 0x27],
        [0xfe, 0x92, 1],
        [0xfe, 0x41, 0x48],
        [0xfe, 0xe9, 0x7f],
        [0xfe, 3, 0],
        [0xff, 0xc4, 0x25],
      ),
    );
    const [rest, whole, begun] = named([unit], 'caption_channel_packet');
    expect(rest.value).toBe('01 02');
    expect(flatten(whole.children).map(({ name, value }) => [name, value])).toEqual([
      ['sequence_number', 2],
      ['packet_size_code', 5],
      ['service_block', undefined],
      ['service_number', 1],
      ['block_size', 7],
      ['SetPenLocation', '01 41'],
      ['text', 'Hé♪'],
      ['EndOfText', undefined],
    ]);
    expect(begun.note).toContain('2 of 8 bytes');
    expectInPlace(unit);
  });

  // prettier-ignore
  const HDR10_PLUS = [0xb5, 0, 0x3c, 0, 1, 4, 1, ...packed(
    [2, 2], ...[1, 2, 3, 4, 5, 6].map((value) => [value, 16]), [90, 8], [7, 16], [8, 16], [9, 16], [1, 1],
    [400, 27], [1, 1], [2, 5], [2, 5], [1, 4], [2, 4], [3, 4], [4, 4],
    [10_000, 17], [0, 17], [0, 17], [1234, 17], [1, 4], [99, 7], [5000, 17], [0, 10],
    [1, 17], [2, 17], [3, 17], [4, 17], [0, 4], [500, 10],
    [0, 1],
    [1, 1], [4095, 12], [17, 12], [2, 4], [256, 10], [1023, 10], [0, 1],
    [0, 1], [1, 1], [12, 6],
  )];

  test('HDR10+ is read to its end', async () => {
    const unit = await unitWith(HDR10_PLUS);
    const notesOf = (name) => named([unit], name).map(({ note }) => note);
    expect(notesOf('targeted_system_display_maximum_luminance')).toEqual(['400 cd/m²']);
    expect(notesOf('average_maxrgb')).toEqual(['123.4 cd/m²', '0.4 cd/m²']);
    expect(notesOf('bezier_curve_anchors')).toEqual(['0.25', '1']);
    expect(notesOf('color_saturation_weight')).toEqual(['1.5']);
    expect(flatten([unit]).filter(({ name, problem }) => problem || name === 'payload_bytes')).toEqual([]);
    expect(unit.escapes).not.toEqual([]);
    expectInPlace(unit);
  });

  test('HDR10+ is named, also if it is cut short, and captions are not taken for it', async () => {
    for (const [payload, dynamic, isCut] of [
      [HDR10_PLUS, ['HDR10+'], false],
      [HDR10_PLUS.slice(0, 12), ['HDR10+'], true],
      [captions([0xfc, 0x80, 0x80]).slice(0, -2), undefined, true],
    ]) {
      const [message] = named([await unitWith(payload)], 'user_data_registered_itu_t_t35');
      const metadata = {};
      noteMetadata(metadata, message);
      expect([metadata.hdr?.dynamic, message.problem !== undefined]).toEqual([dynamic, isCut]);
    }
  });

  test('a huge unit has only its first bytes', async () => {
    const unit = await unitWith(Array(30_000).fill(0));
    expect(unit.hex).toHaveLength(2 * 4096);
    expect(named([unit], 'payload_bytes')[0].end).toBeGreaterThanOrEqual(unit.bits - 16);
    expect(Math.max(...unit.escapes)).toBeLessThan(4096);
  });
});
