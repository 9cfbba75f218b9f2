import { expect, test } from 'vitest';
import { readSoundEntry } from '../../src/demux/mp4/sound-entry.js';
import { describeKey } from '../../src/demux/track/browser-headers.js';
import { join } from '../support/fixtures.js';
import { box, u16, u32 } from '../support/mp4-writer.js';

const bytes = (...values) => Uint8Array.from(values);
const fields = (version, channels, bits, rate) =>
  join(new Uint8Array(8), u16(version), new Uint8Array(6), u16(channels), u16(bits), u32(0), u16(rate), u16(0));
const STEREO = fields(0, 2, 16, 48_000);
const esds = (objectType, ...config) =>
  box(
    'esds',
    u32(0),
    bytes(3, 0x80, 20 + config.length, 0, 1, 0, 4, 15 + config.length, objectType),
    new Uint8Array(12),
    bytes(5, config.length, ...config),
  );
const OPUS_HEAD = join(Buffer.from('OpusHead'), bytes(1, 1, 0x38, 1, 0x80, 0xbb, 0, 0, 0, 0, 0));

test.each([
  ['mp4a', [STEREO, esds(0x40, 0x12, 0x08)], { codec: 'mp4a.40.2', sampleRate: 44_100, numberOfChannels: 1 }],
  ['mp4a', [STEREO, esds(0x40, 0x2b, 0x11, 0x88, 0)], { codec: 'mp4a.40.5', sampleRate: 48_000, numberOfChannels: 2 }],
  ['mp4a', [fields(1, 2, 16, 48_000), new Uint8Array(16), box('wave', esds(0x6b))], { codec: 'mp3' }],
  ['Opus', [STEREO, box('dOps', bytes(0, 1), u16(312), u32(48_000), bytes(0, 0, 0))], { description: OPUS_HEAD }],
  ['fLaC', [STEREO, box('dfLa', u32(0, 7))], { codec: 'flac', description: join(Buffer.from('fLaC'), u32(7)) }],
  ['ac-3', [STEREO, box('dac3', bytes(0x10, 0x3d, 0xc0))], { codec: 'ac-3', numberOfChannels: 6 }],
  ['sowt', [fields(0, 2, 16, 0)], { codec: 'pcm-s16', sampleRate: 96_000 }, 4],
  ['in24', [STEREO, box('enda', u16(1))], { codec: 'pcm-s24' }, 6],
  ['fpcm', [STEREO, box('pcmC', u32(0), bytes(0, 32))], { codec: 'pcm-f32be' }, 8],
  ['mp4a', [STEREO.subarray(0, 20)], null],
])('the sound entry %s (%#)', (type, parts, config, frameBytes?) => {
  const entry = readSoundEntry({ type, body: join(...parts) }, 96_000, true);
  expect([entry.coding, entry.frameBytes]).toMatchObject([{ config }, frameBytes]);
});

test('a key picture of VP9 tells what its container does not', () => {
  expect(describeKey({ codec: 'vp9', width: 1920, height: 1080 }, bytes(0x92, 0x49, 0x83, 0x42, 0x58))).toMatchObject({
    codecString: 'vp09.02.40.10',
    colorSpace: { matrix: 'bt2020-ncl', fullRange: true },
  });
});
