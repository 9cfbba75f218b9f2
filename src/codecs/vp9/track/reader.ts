// Makes chunks of VP9 samples, each with one picture to show, and says what to configure a decoder with.

import { joinBytes } from '../../../base/bytes.js';
import { plainTrackReader, unlessDamaged } from '../../plain-track.js';
import type { Cutter, Stated } from '../../plain-track.js';
import type { VideoConfig } from '../../samples.js';
import { statedColorSpace } from '../../stated-color.js';
import type { TrackReader } from '../../video-coding.js';
import { FrameHeaderParser } from '../syntax/frame-header.js';
import type { FrameHeader } from '../syntax/frame-header.js';
import { codecStringOf, lowestLevelFor } from '../syntax/levels.js';
import { colorCodesOf } from '../syntax/picture-format.js';
import { framesOf } from '../syntax/superframe.js';
import { parseVpcc } from './vpcc.js';

export const trackReader: TrackReader = plainTrackReader({
  // show_existing_frame and frame_type (6.2)
  isKey: (data) => (data[0] & (profileOf(data) === 3 ? 0b0110 : 0b1100)) === 0,
  isIntra: (data) => intraHeaderOf(data) !== undefined,
  cutter,
  configOf,
});

function profileOf([first]: Uint8Array): number {
  return ((first >> 5) & 1) | ((first >> 3) & 2);
}

/** By show_existing_frame and show_frame. */
function isShown(frame: Uint8Array): boolean {
  return (frame[0] & (profileOf(frame) === 3 ? 0b0101 : 0b1010)) !== 0;
}

/** Of the first frame, if that needs no other. */
function intraHeaderOf(data: Uint8Array): FrameHeader | undefined {
  const header = unlessDamaged(() => new FrameHeaderParser().parse(data));
  return header?.show_existing_frame ? undefined : header;
}

/** A shown frame that is wider than the one before it in its superframe is a higher layer of the same picture. */
function cutter(): Cutter {
  const parser = new FrameHeaderParser();
  return (data) => {
    const frames = unlessDamaged(() => [...framesOf(data)]);
    if (!frames) return [data];
    /** For each picture, how many frames there are up to its last. */
    const ends: number[] = [];
    let lastWidth = Infinity;
    for (const [index, frame] of frames.entries()) {
      const header = unlessDamaged(() => parser.parse(frame));
      if (!isShown(frame)) continue;
      const shown = header?.show_existing_frame ? parser.slots[header.frame_to_show_map_idx] : header;
      const width = shown?.size.FrameWidth ?? 0;
      if (width > lastWidth) ends.pop();
      ends.push(index + 1);
      lastWidth = width;
    }
    if (ends.length <= 1) return ends.map(() => data);
    ends[ends.length - 1] = frames.length;
    return ends.map((end, index) => superframeOf(frames.slice(ends[index - 1] ?? 0, end)));
  };
}

/** Annex B, with four bytes for each size. */
function superframeOf(frames: Uint8Array[]): Uint8Array {
  if (frames.length === 1) return frames[0];
  const marker = 0b110_11_000 + frames.length - 1;
  const sizes = frames.flatMap(({ length }) => [length, length >> 8, length >> 16, length >> 24]);
  return joinBytes([...frames, Uint8Array.of(marker, ...sizes, marker)]);
}

/** With layers, the first frame is the smallest. */
function largestSizeIn(key: Uint8Array): FrameHeader['size'] | undefined {
  const parser = new FrameHeaderParser();
  unlessDamaged(() => [...framesOf(key)].forEach((frame) => parser.parse(frame)));
  return parser.slots.flatMap((header) => header?.size ?? []).toSorted((a, b) => b.FrameWidth - a.FrameWidth)[0];
}

/** A key frame tells what the container does not. Browsers choose a decoder by the profile alone. */
export function configOf(key: Uint8Array, stated: Stated): VideoConfig {
  const header = intraHeaderOf(key);
  const { FrameWidth: width = stated.width, FrameHeight: height = stated.height } = largestSizeIn(key) ?? {};
  const { BitDepth = 8, color_space = 0, color_range = false } = header?.color ?? {};
  const [primaries, transfer, matrix] = colorCodesOf(color_space);
  const colorSpace = statedColorSpace(primaries, transfer, matrix, color_range);
  const vpcc = parseVpcc(stated.record);
  const recordString = vpcc?.level ? codecStringOf(vpcc.profile, vpcc.level, vpcc.bitDepth) : undefined;
  return {
    codec: recordString ?? codecStringOf(profileOf(key), lowestLevelFor(width, height), BitDepth),
    ...(recordString && { recordString }),
    colorSpace: { ...colorSpace, ...vpcc?.colorSpace },
    codedWidth: width,
    codedHeight: height,
  };
}
