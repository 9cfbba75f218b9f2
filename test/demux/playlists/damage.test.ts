import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { MvVideoError } from '../../../src/base/errors.js';
import { range, seededRandom } from '../../../tools/support/fixtures.js';
import { skipPauses } from '../../support/network.js';
import { silentLosses } from '../sweep.js';
import {
  AVC,
  BREAK,
  folder,
  HEVC,
  map,
  master,
  part,
  parts,
  partText,
  play,
  segments,
  variant,
  vod,
} from './support.js';

const SOUND = ['init.mp4', '1.m4s', '2.m4s', '3.m4s', '4.m4s'].map((end) => `hevc-1-${end}`);
const MEDIA = parts([...AVC, ...HEVC, ...SOUND, 'hevc-0-init.mp4', 'indexed-stream0.mp4', 'indexed-stream1.mp4']);
/** PLAYLIST_MUTATIONS=5000 makes a longer run. */
const MUTATIONS = Number(process.env.PLAYLIST_MUTATIONS ?? 40);

test.each([
  [AVC[1], vod(segments(AVC))],
  [AVC[2], vod(segments(AVC))],
  [HEVC[1], vod(map('hevc-0-init.mp4'), segments(HEVC))],
  [HEVC[2], partText('hevc.mpd')],
])(
  'no damage to %s loses a picture without a word',
  async (name, list) => {
    const source = folder({ list, ...MEDIA });
    const withSegment = (bytes) => (writeFileSync(`${dirname(source)}/${name}`, bytes), source);
    expect(await silentLosses(part(name), withSegment)).toEqual([]);
  },
  60_000,
);

const ODDITIES = [
  '',
  '0',
  '-1',
  '1e99',
  '99999999999999999999',
  '0.0001',
  'NaN',
  '"',
  '%',
  '$',
  '\n',
  '\0',
  '@',
  '__proto__',
];

function mutate(text, random) {
  const tokens = text.split(/(\b|\n)/);
  const numbers = range(0, tokens.length).filter((at) => /^\d+$/.test(tokens[at]));
  const lines = text.split('\n');
  switch (random(5)) {
    case 0:
      return lines.toSpliced(random(lines.length), 1).join('\n');
    case 1:
      return lines.toSpliced(random(lines.length), 0, lines[random(lines.length)]).join('\n');
    case 2:
      return tokens.with(random(tokens.length), ODDITIES[random(ODDITIES.length)]).join('');
    default:
      return tokens.with(numbers[random(numbers.length)] ?? 0, ODDITIES[random(7)]).join('');
  }
}

const RANGES = ['#EXT-X-BYTERANGE:1566@951', '#EXT-X-BYTERANGE:1289'].map((tag) => `${tag}\nindexed-stream0.mp4`);
const MIXED = vod(
  '#EXT-X-MEDIA-SEQUENCE:3',
  segments(AVC),
  BREAK,
  `${map('indexed-stream0.mp4')},BYTERANGE="951@0"`,
  segments(RANGES),
);

test.each([
  ['segments', MIXED],
  [
    'variants',
    master(
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="b.m3u8"',
      variant('b.m3u8', 1, 'AUDIO="a"'),
      variant('b.m3u8', 2),
    ),
  ],
  ['a template', partText('hevc.mpd')],
  ['a list', partText('indexed.mpd')],
])(
  'mutations of the text of %s give pictures or a named error',
  async (name, text) => {
    skipPauses();
    const source = folder({ list: text, 'b.m3u8': vod(segments(AVC)), ...MEDIA });
    const random = seededRandom(name.length);
    for (let run = 0; run < MUTATIONS; run++) {
      const mutated = mutate(run % 2 ? mutate(text, random) : text, random);
      writeFileSync(source, mutated);
      const outcome = await play(source).catch((error) => error);
      // A fault of ours would be named too, but keeps what was thrown as its cause.
      const isNamed = outcome instanceof MvVideoError && !/TypeError|RangeError|SyntaxError/.test(outcome.cause?.name);
      const hasPictures = outcome.frames?.length > 0 && outcome.frames.every(Number.isFinite);
      expect(isNamed || hasPictures, `${outcome.cause?.stack ?? outcome.stack}\n${mutated}`).toBe(true);
    }
  },
  600_000,
);
