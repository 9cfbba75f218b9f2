import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitReader, UE_MAX } from '../../../src/engine/bit-reader.js';
import { splitAnnexB, splitLengthPrefixed, unescapeNal } from '../../../src/codecs/nal/nal-framing.js';
import { checkPictureSize } from '../../../src/picture/picture-limits.js';
import { bits, se, u, ue } from '../../../tools/support/bits.js';

const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });
const damage = expect.objectContaining({ code: 'damaged-stream' });

test('elements of every kind are read back', () => {
  const elements = [fc.integer({ min: 1, max: 32 }), fc.nat(UE_MAX), fc.integer({ min: -99_999, max: 99_999 })];
  check(
    fc.property(...elements, (width, unsigned, signed) => {
      const fixed = unsigned % 2 ** width;
      const reader = new BitReader(bits(u(width, fixed), ue(unsigned), se(signed)));
      expect([reader.u('a', width), reader.ue('b', UE_MAX), reader.se('c', -99_999, 99_999)]).toEqual([
        fixed,
        unsigned,
        signed,
      ]);
    }),
  );
});

test('an overrun or a value out of range names the element', () => {
  expect(() => new BitReader(bits(ue(8))).ue('slice_type', 2)).toThrow(/slice_type is 8, outside 0 to 2/);
  expect(() => new BitReader(bits(ue(0))).ue('ref_idx', -1)).toThrow(/ref_idx has nothing to choose from/);
  expect(() => new BitReader(new Uint8Array(1)).u('poc', 9)).toThrow(/ends before poc/);
  expect(() => new BitReader(new Uint8Array(9)).ue('long', UE_MAX)).toThrow(damage);
});

test('escaped units are found between start codes and restored', () => {
  const payload = fc
    .array(fc.constantFrom(0, 0, 0, 1, 2, 3, 200), { maxLength: 30 })
    .map((bytes) => [64, ...bytes, 128]);
  const escape = (bytes) =>
    bytes.reduce(
      (out, byte) => (out.at(-1) === 0 && out.at(-2) === 0 && byte <= 3 ? [...out, 3, byte] : [...out, byte]),
      [],
    );
  check(
    fc.property(fc.array(payload), fc.nat(3), (units, zeros) => {
      const stream = Uint8Array.from(units.flatMap((unit) => [...Array(zeros).fill(0), 0, 0, 1, ...escape(unit)]));
      expect(splitAnnexB(stream).map((nal) => [...unescapeNal(nal).data])).toEqual(units);
    }),
  );
});

test('length-prefixed units', () => {
  expect(splitLengthPrefixed(Uint8Array.of(0, 1, 7, 0, 0, 0, 2, 8, 9), 2)).toEqual([
    Uint8Array.of(7),
    Uint8Array.of(8, 9),
  ]);
  expect(() => splitLengthPrefixed(Uint8Array.of(0, 3, 7), 2)).toThrow(damage);
});

test('8K is within the limits, and more is refused', () => {
  expect(() => checkPictureSize(8192, 4320)).not.toThrow();
  for (const [width, height] of [
    [8192, 8192],
    [20_000, 8],
  ]) {
    expect(() => checkPictureSize(width, height)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
  }
});
