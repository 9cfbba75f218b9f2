// What a reader of one format gives. Times are whole microseconds on the file's own clock.

import type { MvVideoError } from '../base/errors.js';
import type { VideoPacket } from '../codecs/samples.js';
import type { Network } from './sources/http-patience.js';
import type { ByteSource } from './sources/byte-source.js';
import { ByteStream } from './sources/byte-stream.js';
import type { AudioChunk, ContainerName, RenditionChoice, Renditions, VideoTrack } from './types.js';

/** Assumed where a stream states no rate. */
export const DEFAULT_FRAME_RATE = 25;

export function microseconds(seconds: number): number {
  return Math.round(seconds * 1e6);
}

export type AudioPacket = Omit<AudioChunk, 'audible'>;

/** A part of a track that is played. */
export interface Edit {
  mediaStart: number;
  mediaEnd: number;
  /** What to add to the track's times to put them on the timeline. */
  shift: number;
}

export const UNEDITED: Edit[] = [{ mediaStart: -Infinity, mediaEnd: Infinity, shift: 0 }];

type Fact = 'codec' | 'config' | 'width' | 'height' | 'pixelAspectRatio' | 'rotation' | 'flip';

/** The published types lack the last two members, so they may not be asked for by name. */
export type VideoFacts = Pick<VideoTrack, Fact | Extract<keyof VideoTrack, 'statedSize' | 'isRateAssumed'>>;

/** The times of every picture, in decoding order. */
export interface TimeTable {
  timestamps: Float64Array;
  durations: Float64Array;
}

export interface VideoStream {
  facts: VideoFacts;
  edits: Edit[];
  /** The time of the earliest picture that can be decoded. */
  firstTime: number;
  /** Whether a time can be found without reading all that comes before it. */
  canSearch: boolean;
  /** Present if the file lists its pictures. */
  times?: TimeTable;
  /** Where the last picture ends, if that is cheap to learn. */
  findEnd(): Promise<number | undefined>;
  /** From the last random-access point at or before `from`. With `timesOnly`, `data` may be empty. */
  packets(from: number, timesOnly: boolean): AsyncGenerator<VideoPacket, void>;
}

export interface AudioStream {
  codec: string;
  config: AudioDecoderConfig | null;
  edits: Edit[];
  /** From the packet that plays at `from`. */
  packets(from: number): AsyncGenerator<AudioPacket & { coding?: Pick<AudioStream, 'config'> }, void>;
}

export interface Streams {
  container: ContainerName;
  video: VideoStream;
  audio: AudioStream | null;
  renditions?: Renditions;
  /** Set if the source is live: how far behind its newest picture playing must stay to run without a stall. */
  liveDelay?: number;
  /** Whether the file is a capture that stops between two packets, wherever in a picture that was. */
  isCutCleanly?: boolean;
  /** The file that holds them, if it is one file of known size. */
  bytes?: ByteSource;
}

export type Bytes = ByteSource | ByteStream;

/** What follows for streams that come from these bytes. */
export function whereFrom(source: Bytes): Pick<Streams, 'bytes' | 'liveDelay'> {
  return source instanceof ByteStream ? { liveDelay: 0 } : { bytes: source };
}

/** What readers get from `openMedia`. */
export interface ReaderContext extends RenditionChoice {
  /** Aborts when the media is closed. */
  closed: AbortSignal;
  frameRate: number | undefined;
  credentials: RequestCredentials | undefined;
  network: Network;
  /** False if only pictures will be read, once and in order. */
  isForPlayback: boolean;
  warn(warning: MvVideoError): void;
  progress(): void;
}

/** A kind of file, and how to recognise it. */
export interface Format {
  /** Tells the format by its first 32 bytes or more. */
  hasSignature?(head: Uint8Array): boolean;
  /** For a format that may start anywhere. Asked if no signature fits, with ever more bytes. */
  hasPattern?(head: Uint8Array): boolean | Promise<boolean>;
  /** `head` is what the format was recognised by. */
  load(): Promise<{ open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> }>;
}
