// What a parser makes of the bytes that are appended to a source buffer. Times are whole microseconds.

import { MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import type { StatedCoding } from '../../codecs/samples.js';
import type { AudioCoding, SampleTrack } from '../container.js';

export type TrackKind = 'video' | 'audio';

export type VideoCoding = StatedCoding & Pick<SampleTrack, 'rotation' | 'flip'>;

/** What an initialization segment says. Of several tracks of a kind, one is played. */
export interface Initialization {
  kind: 'initialization';
  video: VideoCoding | undefined;
  audio: AudioCoding | undefined;
  duration: number | undefined;
}

/** One picture or one frame of sound. Its data is its own, and no view of a larger buffer. */
export interface CodedFrame {
  kind: TrackKind;
  timestamp: number;
  decodeTime: number;
  duration: number;
  isKey: boolean;
  data: Uint8Array;
  coding: VideoCoding | AudioCoding;
}

export type Parsed = Initialization | CodedFrame;

/** Reads one byte stream format of Media Source Extensions. */
export interface SegmentParser {
  /** Whether the bytes so far stop inside a media segment. */
  readonly isInMediaSegment: boolean;
  /** Takes bytes that are cut anywhere, and keeps no view of them. Throws an `MvVideoError` if they break the format. */
  push(bytes: Uint8Array): Iterable<Parsed>;
  /** Gives the frames that it has held back, and forgets all but the latest initialization segment. */
  reset(): Iterable<Parsed>;
}

/** Bounds what is gathered before it can be read: a header, or one frame. */
const MAX_PENDING_BYTES = 128 * MIB;

/** `finding` is a clause. */
export function malformed(finding: string): MvVideoError {
  return new MvVideoError('damaged-stream', `The appended data is malformed: ${finding}. Check how it was packaged.`);
}

/** Frames of both tracks in the order of their decoding times, sound first. Each track keeps its own order. */
export function interleaved(frames: CodedFrame[]): CodedFrame[] {
  const sound = frames.filter(({ kind }) => kind === 'audio');
  const merged: CodedFrame[] = [];
  let heard = 0;
  for (const picture of frames.filter(({ kind }) => kind === 'video')) {
    while (heard < sound.length && sound[heard].decodeTime <= picture.decodeTime) merged.push(sound[heard++]);
    merged.push(picture);
  }
  return merged.concat(sound.slice(heard));
}

/** The bytes that a parser has not used yet. Positions count from the first byte that it ever got. */
export class PendingBytes {
  /** May lie past `end`, and then the bytes up to there are passed over as they come. */
  start = 0;
  end = 0;
  #buffer = new Uint8Array(0);
  #origin = 0;

  get bytes(): Uint8Array {
    return this.between(this.start, this.end);
  }

  between(start: number, end: number): Uint8Array {
    return this.#buffer.subarray(start - this.#origin, Math.min(end, this.end) - this.#origin);
  }

  add(piece: Uint8Array): void {
    const kept = this.bytes;
    if (kept.length > MAX_PENDING_BYTES) throw malformed(`one part of it exceeds ${MAX_PENDING_BYTES / MIB} MiB`);
    if (this.end - this.#origin + piece.length > this.#buffer.length) {
      this.#buffer = new Uint8Array(2 * kept.length + piece.length);
      this.#buffer.set(kept);
      this.#origin = this.end - kept.length;
    }
    this.#buffer.set(piece, this.end - this.#origin);
    this.end += piece.length;
  }

  skipTo(position: number): void {
    this.start = position;
    if (position >= this.end) [this.#buffer, this.#origin] = [new Uint8Array(0), this.end];
  }
}
