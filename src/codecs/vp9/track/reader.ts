// The little that we read of VP9: which frames are key or hidden, and what to ask the browser for.

import { twoDigits } from '../../../base/wording.js';
import { headerBits, plainTrackReader } from '../../plain-track.js';
import type { Stated } from '../../plain-track.js';
import type { VideoConfig } from '../../samples.js';
import { statedColorSpace, UNSPECIFIED_COLORS } from '../../stated-color.js';
import type { TrackReader } from '../../video-coding.js';
import { parseVpcc } from './vpcc.js';

/** Each level with the luma samples of its largest picture (Annex A). */
const LEVELS = [
  [10, 36_864],
  [11, 73_728],
  [20, 122_880],
  [21, 245_760],
  [30, 552_960],
  [31, 983_040],
  [40, 2_228_224],
  [50, 8_912_896],
];
/** The primaries, transfer and matrix of ITU-T H.273, by color_space. */
const COLOR_SPACES: Partial<Record<number, number[]>> = {
  1: [5, 6, 5],
  2: [1, 1, 1],
  3: [6, 6, 6],
  4: [7, 7, 7],
  5: [9, 14, 9],
  7: [1, 13, 0],
};

export const trackReader: TrackReader = plainTrackReader({
  // show_existing_frame and frame_type (6.2)
  isKey: (data) => (data[0] & (profileOf(data) === 3 ? 0b0110 : 0b1100)) === 0,
  // show_existing_frame and show_frame. A superframe ends with a picture that is shown.
  isHidden(data) {
    const isSuperframe = (data[data.length - 1] & 0xe0) === 0xc0;
    return !isSuperframe && (data[0] & (profileOf(data) === 3 ? 0b0101 : 0b1010)) === 0;
  },
  configOf,
});

function profileOf([first]: Uint8Array): number {
  return ((first >> 5) & 1) | ((first >> 3) & 2);
}

/** A key frame tells what the container does not. Browsers choose a decoder by the profile alone. */
export function configOf(key: Uint8Array, { record, width, height }: Stated): VideoConfig {
  const bits = headerBits(key);
  const profile = profileOf(key);
  bits(profile === 3 ? 9 : 8);
  bits(24);
  const bitDepth = profile < 2 ? 8 : 10 + 2 * bits(1);
  const [primaries, transfer, matrix] = COLOR_SPACES[bits(3)] ?? UNSPECIFIED_COLORS;
  const colorSpace = statedColorSpace(primaries, transfer, matrix, matrix === 0 || bits(1) === 1);
  const level = LEVELS.find(([, samples]) => width * height <= samples)?.[0] ?? 60;
  const vpcc = parseVpcc(record);
  const numbers = vpcc?.level ? [vpcc.profile, vpcc.level, vpcc.bitDepth] : [profile, level, bitDepth];
  return { codec: `vp09.${numbers.map(twoDigits).join('.')}`, colorSpace: { ...colorSpace, ...vpcc?.colorSpace } };
}
