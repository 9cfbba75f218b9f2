// Makes the program streams, and the transport streams with other kinds of sound, from the other fixtures.

import { mkdirSync } from 'node:fs';
import { FIXTURES, make, pattern } from '../support/ffmpeg.js';

const copyOf = (file: string): string[] => ['-i', `${FIXTURES}/${file}`];
const tone = (rate: number, seconds: number): string[] => ['-f', 'lavfi', '-i', `sine=440:r=${rate}:d=${seconds}`];
const annexB = (codec: string): string[] => ['-bsf:v', `${codec}_mp4toannexb`];
const BOTH = ['-map', '0:v', '-map', '1:a', '-c:v', 'copy'];

mkdirSync(`${FIXTURES}/mpeg`, { recursive: true });
// MPEG-1 packs, and MPEG-2 packs with sound in the private stream. Neither has a map.
make(
  'mpeg/avc.mpg',
  ...copyOf('avc/open-gop.mp4'),
  ...tone(16_000, 2.4),
  ...BOTH,
  ...annexB('h264'),
  '-c:a',
  'mp2',
  '-b:a',
  '16k',
);
make(
  'mpeg/hevc.vob',
  ...copyOf('open-gop.mp4'),
  ...tone(32_000, 2.4),
  ...BOTH,
  ...annexB('hevc'),
  '-c:a',
  'ac3',
  '-b:a',
  '32k',
  '-f',
  'vob',
);
make('mpeg/mpeg2.mpg', ...pattern('64x48', 3), '-c:v', 'mpeg2video', '-q:v', '31');

const SOUNDS: Record<string, string[]> = {
  opus: ['-c:a', 'libopus', '-b:a', '8k'],
  'opus-surround': ['-c:a', 'libopus', '-b:a', '32k', '-ac', '6'],
  mp3: ['-c:a', 'libmp3lame', '-b:a', '32k'],
  ac3: ['-c:a', 'ac3', '-b:a', '64k', '-ac', '6', '-mpegts_flags', 'system_b'],
  eac3: ['-c:a', 'eac3', '-b:a', '32k', '-ac', '2'],
};
for (const [name, args] of Object.entries(SOUNDS)) {
  make(`mpeg/${name}.m2t`, ...copyOf('open-gop.mp4'), ...tone(48_000, 0.3), ...BOTH, ...args, '-t', '0.3');
}
