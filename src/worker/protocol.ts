// The messages between one player and its session in the worker. All times are microseconds.

import { codecNamed } from '../codecs/registry.js';
import type { BlockTables } from '../blocks/block-tables.js';
import type { PictureInfo, PictureTrace } from '../picture/picture.js';
import type { RenditionChoice, Renditions, TimeRange, VideoCodecName, VideoTrack } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import type { MvVideoErrorCode } from '../base/errors.js';
import type { Capabilities } from '../demux/capabilities.js';

/** A picture, by a time at which it shows or by its place in display order. */
export type Target = ({ time: number } | { index: number }) & {
  /** Moves from there by so many pictures, one move after the other. Each stops at the ends. */
  steps?: number[];
};

/** Where the player's clock stood at a moment of `Date.now()`, which threads have in common. */
export interface ClockReading {
  time: number;
  at: number;
  /** 0 while the clock stands still. */
  rate: number;
}

export interface DecoderChoice {
  preferBrowser: boolean;
  /** Has ours parse beside the browser's decoder, for the block data. */
  parseBeside: boolean;
  /** Set if those two hold only for a codec that prefers the browser. */
  isByCodec?: boolean;
  threads: number | undefined;
}

export function choiceFor(choice: DecoderChoice, codec: VideoCodecName): DecoderChoice {
  const holds = !choice.isByCodec || codecNamed(codec).prefersBrowser;
  return holds ? choice : { ...choice, preferBrowser: false, parseBeside: false };
}

export interface SourceOptions extends RenditionChoice {
  frameRate: number | undefined;
  credentials: RequestCredentials;
}

/** A run decodes pictures and sound from a target onwards. It replaces the run before it. */
export type Command =
  /**
   * Without a source, the session asks for the bytes of a live stream with `pull`. A second `open` has the next run
   * open the source afresh; if that fails, later runs go on with what was open.
   */
  | { type: 'open'; source: string | Blob | MessagePort | null; options: SourceOptions }
  | { type: 'bytes'; bytes: Uint8Array | null; failure?: string }
  /** With `trace`, the target's derivation is recorded, which takes our decoder. */
  | { type: 'run'; run: number; target: Target; decoder: DecoderChoice; trace: boolean }
  | { type: 'blocks'; wanted: boolean }
  /** Asks for the order count that a picture has in the whole stream. The answer repeats `countedFrom`. */
  | { type: 'order-count'; countedFrom: number; timestamp: number }
  | { type: 'clock'; reading: ClockReading }
  /** A picture has left the player's queue, which makes room for another. */
  | { type: 'taken'; run: number }
  | { type: 'recycle'; buffer: ArrayBuffer }
  | { type: 'close' };

export type RunReport =
  | { type: 'picture'; picture: DecodedPicture }
  /** Whether the decoder is waiting for the source. */
  | { type: 'starved'; starved: boolean }
  /** `failedAt` is the moment of `Date.now()` at which the network failed, if that is the error. */
  | { type: 'end'; error?: PostedError; failedAt?: number }
  | { type: 'sound'; samples: Samples }
  | { type: 'sound-end' };

export type Report =
  | (RunReport & { run: number })
  | { type: 'facts'; facts: MediaFacts }
  /** With neither `poc` nor `error`, the count cannot be found. */
  | { type: 'order-count'; countedFrom: number; poc?: number; error?: PostedError }
  | { type: 'pull' }
  | { type: 'stalled'; isStalled: boolean }
  | { type: 'warning'; warning: PostedError; isFromDemuxer: boolean }
  | { type: 'error'; error: PostedError };

/** How a part of a track is coded. */
export interface Coding {
  codec: VideoCodecName;
  /** Whether a decoder of ours, which alone gives block data, takes it. */
  hasBlocks: boolean;
}

export interface MediaFacts
  extends
    Capabilities,
    Coding,
    Renditions,
    Pick<VideoTrack, 'rotation' | 'flip' | 'duration' | 'frameCount' | 'indexed'> {
  buffered: TimeRange[];
  hasSound: boolean;
}

/** Cropped planes, end to end, in a buffer that goes back to the worker. */
export interface PackedPicture {
  /** `countedFrom` is spelled out, since the published types leave it out of `PictureInfo`. */
  info: Pick<PictureInfo, 'format' | 'field' | 'firstField'> & { decodeTime?: number; countedFrom?: number };
  buffer: ArrayBuffer;
  blocks?: BlockTables | undefined;
  trace?: PictureTrace | undefined;
}

/** A picture that the browser keeps on the GPU. All but the frame is there if we have parsed it too. */
export interface FramePicture extends Partial<Omit<PackedPicture, 'buffer'>> {
  frame: VideoFrame;
}

export interface DecodedPicture {
  index: number;
  timestamp: number;
  duration: number;
  coding: Coding;
  content: PackedPicture | FramePicture;
}

export interface Samples {
  timestamp: number;
  sampleRate: number;
  channels: Float32Array<ArrayBuffer>[];
}

/** Cloning an error would lose its code. */
export interface PostedError {
  code: MvVideoErrorCode;
  message: string;
}

export function toPosted(error: unknown): PostedError {
  if (error instanceof MvVideoError) return { code: error.code, message: error.message };
  return { code: 'damaged-stream', message: `The video could not be read (${error}). Check that the file is intact.` };
}

export function fromPosted({ code, message }: PostedError): MvVideoError {
  return new MvVideoError(code, message);
}

/** Whether the fault lies with the way to the file, so that another try may succeed. */
export function isNetworkFault({ code }: PostedError): boolean {
  return code === 'network' || code === 'not-found';
}

export function endOf({ timestamp, duration }: DecodedPicture): number {
  return timestamp + duration;
}

export function blocksOf({ content }: DecodedPicture): BlockTables | undefined {
  return content.blocks;
}

export function traceOf({ content }: DecodedPicture): PictureTrace | undefined {
  return content.trace;
}

export function isPacked(content: DecodedPicture['content']): content is PackedPicture {
  return 'buffer' in content;
}
