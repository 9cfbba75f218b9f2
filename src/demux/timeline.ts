// Puts the packets of a track on the timeline, edit by edit.

import { noVideoTrack } from './errors.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import type { AudioStream, Edit, VideoStream } from './streams.js';
import type { VideoPacket } from '../codecs/samples.js';
import type { AudioChunk, VideoChunk, VideoConfig } from './types.js';

/** The timestamp of every picture that is decoded but not shown. */
export const HIDDEN = -1;

/** Enough for the overlapping transforms and the predictors of the usual audio codecs to settle. */
const AUDIO_PRE_ROLL = 200_000;

export interface TimelineChunk extends VideoChunk {
  byteLength: number;
}

export interface Timeline {
  videoEdits: Edit[];
  /** How much every edit of the file is moved, so that the first picture is shown at 0. */
  shift: number;
  /** Where the edit with that picture starts before it is moved. */
  editStart: number;
}

export function shiftEdits(edits: Edit[], shift: number): Edit[] {
  return edits.map((edit) => ({ ...edit, shift: edit.shift + shift }));
}

export async function findTimeline(video: VideoStream): Promise<Timeline> {
  const edits = video.edits
    .map((edit) => ({ ...edit, mediaStart: Math.max(edit.mediaStart, video.firstTime) }))
    .filter(({ mediaStart, mediaEnd }) => mediaStart < mediaEnd);
  for (const [index, edit] of edits.entries()) {
    const first = edit.mediaStart === video.firstTime ? video.firstTime : await firstTimeIn(video, edit);
    if (first >= edit.mediaEnd) continue;
    const shift = -(first + edit.shift);
    return { videoEdits: shiftEdits(edits.slice(index), shift), shift, editStart: edit.mediaStart + edit.shift };
  }
  throw noVideoTrack('The edit list of the video track leaves no picture');
}

async function firstTimeIn(video: VideoStream, { mediaStart }: Edit): Promise<number> {
  let first = Infinity;
  let seen = 0;
  for await (const { timestamp } of video.packets(mediaStart, true)) {
    if (timestamp < mediaStart) continue;
    first = Math.min(first, timestamp);
    if (++seen > MAX_REORDERING) break;
  }
  return first;
}

/** `from` must be the timestamp of a picture, or lie in the same edit as the picture shown then. */
export async function* readVideo(
  video: VideoStream,
  edits: Edit[],
  from: number,
  timesOnly: boolean,
): AsyncGenerator<TimelineChunk, void> {
  for (const edit of edits) {
    if (edit.mediaEnd + edit.shift <= from) continue;
    let config: VideoConfig | undefined;
    for await (const packet of packetsOf(video, edit, from, timesOnly)) {
      const { type, timestamp, data, byteLength } = packet;
      const isShown = timestamp >= edit.mediaStart && timestamp < edit.mediaEnd;
      const duration = isShown ? Math.min(packet.duration, edit.mediaEnd - timestamp) : packet.duration;
      const chunk = { type, timestamp: isShown ? timestamp + edit.shift : HIDDEN, duration, data, byteLength };
      yield packet.config === config ? chunk : { ...chunk, config: (config = packet.config) };
    }
  }
}

/** Pictures past the end of an edit are read only if a shown one follows them in decoding order. */
async function* packetsOf(
  video: VideoStream,
  { mediaStart, mediaEnd, shift }: Edit,
  from: number,
  timesOnly: boolean,
): AsyncGenerator<VideoPacket, void> {
  const late: VideoPacket[] = [];
  for await (const packet of video.packets(Math.max(mediaStart, from - shift), timesOnly)) {
    if (packet.timestamp >= mediaEnd) {
      if (late.push(packet) > MAX_REORDERING) return;
    } else {
      if (late.length > 0) yield* late.splice(0);
      yield packet;
    }
  }
}

export async function* readAudio(audio: AudioStream, edits: Edit[], from: number): AsyncGenerator<AudioChunk, void> {
  let stated = audio.config;
  /** Stays the same object until the sound changes. */
  let config: AudioDecoderConfig | undefined;
  for (const { mediaStart, mediaEnd, shift } of edits) {
    const audible = { start: Math.max(0, mediaStart + shift), end: mediaEnd + shift };
    if (audible.end <= Math.max(from, audible.start)) continue;
    for await (const packet of audio.packets(Math.max(from, audible.start) - shift - AUDIO_PRE_ROLL)) {
      const { type, timestamp, duration, data, coding } = packet;
      if (timestamp >= mediaEnd) break;
      if (coding?.config && coding.config !== stated) {
        stated = coding.config;
        if (!isSameSound(stated, config ?? audio.config))
          config = isSameSound(stated, audio.config) ? undefined : stated;
      }
      yield { type, timestamp: timestamp + shift, duration, data, audible, ...(config && { config }) };
    }
  }
}

function isSameSound(a: AudioDecoderConfig, b: AudioDecoderConfig | null): boolean {
  const fields = ['codec', 'sampleRate', 'numberOfChannels', 'description'] as const;
  return fields.every((field) => String(a[field]) === String(b?.[field]));
}
