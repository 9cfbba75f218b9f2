import { expect, test } from 'vitest';
import { configOf } from '../../../src/codecs/vp9/track/reader.js';

/** Profile 2 in 10 bits, BT.2020 at full range, 1920x1080. */
const KEY = Uint8Array.of(0x92, 0x49, 0x83, 0x42, 0x58, 0x3b, 0xf8, 0x21, 0xb8, ...Array.from({ length: 9 }, () => 2));
const OF_KEY = { codec: 'vp09.02.40.10', colorSpace: { matrix: 'bt2020-ncl', fullRange: true } };

test.each([
  ['no record', [], OF_KEY],
  ["Matroska's list of features", [1, 1, 2, 2, 1, 41, 3, 1, 10, 4, 1, 1], { ...OF_KEY, codec: 'vp09.02.41.10' }],
  [
    'a record',
    [1, 0, 0, 0, 2, 41, 0xa2, 1, 1, 1, 0, 0],
    { codec: 'vp09.02.41.10', colorSpace: { matrix: 'bt709', fullRange: false } },
  ],
])('VP9 is configured from its key frame and %s', (_, record, config) => {
  expect(configOf(KEY, { record: Uint8Array.from(record), width: 1920, height: 1080 })).toMatchObject(config);
});
