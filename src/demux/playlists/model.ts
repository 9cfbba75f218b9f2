// What HLS playlists and DASH manifests have in common. Times are whole microseconds on the playlist's clock.

import { MvVideoError } from '../../base/errors.js';
import type { ByteRange } from '../sources/byte-source.js';
import type { Edit, ReaderContext } from '../streams.js';

export const MAX_SEGMENTS = 500_000;
export const MAX_VARIANTS = 1000;

export interface Address {
  /** As it is written. */
  uri: string;
  /** What it is relative to. A local name may be read in several ways. */
  bases: URL[];
}

export interface Resource extends Address {
  range?: ByteRange;
  /** Set if it is encrypted whole, with AES-128. */
  key?: Address & { iv: Uint8Array };
}

/** Segments that share a clock: those between two discontinuities, or those of a period. */
export interface Run {
  /** The same in every playlist of a presentation. */
  id: number;
  /** The index of its first segment. */
  first: number;
  /** What to add to the media's times, if the playlist says so. */
  offset?: number;
  next?: Run;
}

export interface Segment extends Resource {
  start: number;
  duration: number;
  run: Run;
  init?: Resource;
  /** The playlist itself says that it is not there. */
  isGap?: boolean;
  /** Only a rounded duration suggests that it is there. */
  isOptional?: boolean;
}

export interface Playlist {
  segments: Segment[];
  edits?: Edit[];
  live?: {
    /** Where playing begins. */
    joinTime: number;
    /** The longest that a segment should last. */
    targetDuration: number;
    /** Waits until there are more segments. False at the end. */
    grow(): Promise<boolean>;
  };
}

export interface VariantFacts {
  /** Codec strings, separated by commas. */
  codecs?: string;
  width?: number;
  height?: number;
  bandwidth?: number;
}

/** One of the versions of a presentation. */
export interface Variant extends VariantFacts {
  /** With `isLive`, it is joined near its end even if it has ended meanwhile. */
  load(context: ReaderContext, isLive?: boolean): Promise<Playlist>;
  sounds?: Sound[];
}

/** An audio track that goes with a variant. */
export interface Sound {
  label: string;
  language: string;
  isDefault: boolean;
  /** Absent if it is in the segments of the pictures. */
  load?: Variant['load'];
}

/** Begins a run with the segment that is added next. */
export function startRun(segments: Segment[], id: number, offset?: number): Run {
  const run: Run = { id, first: segments.length, offset };
  const last = segments.at(-1);
  if (last) last.run.next = run;
  return run;
}

export function endOf(segment: Segment | undefined): number {
  return segment ? segment.start + segment.duration : 0;
}

export function tooMany(things: string, limit: number): MvVideoError {
  const problem = `The playlist has more ${things} than the limit of ${limit.toLocaleString('en')}`;
  return new MvVideoError('limit-exceeded', `${problem}. Split it into smaller ones.`);
}

/** `fault` is a clause. */
export function invalidPlaylist(fault: string): MvVideoError {
  return new MvVideoError('damaged-stream', `The playlist is not valid: ${fault}. Correct it, or make it again.`);
}

/** Text from a playlist, fit for a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 100).replaceAll(/\p{Cc}/gu, '?')}"`;
}
