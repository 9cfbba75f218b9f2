// What a stream tells without being decoded. `info`, the timeline and the order counts all read it from here.

import type { MvVideoError } from '../base/errors.js';
import type { PictureFormat } from '../picture/picture-format.js';
import type { VideoConfig } from './samples.js';

/** What the pictures of a sequence have in common. */
export interface SequenceHeaders {
  profile: string;
  tier?: 'Main' | 'High';
  level?: number;
  format: PictureFormat;
}

/** What `info` lists of a picture, as far as its codec has such things. */
export interface PictureLabels {
  nalType?: string;
  /** In a stream that may be interlaced. */
  structure?: 'frame' | 'fields' | 'mbaff';
  temporalId?: number;
  /** In a codec without NAL units, such as `key` or `intra-only`. A frame that was decoded earlier is `existing`. */
  frameType?: string;
}

/** Where a picture was decoded: its chunk, counted from 0 at the stream's first, and its place in `pictures`. */
export interface PicturePlace {
  chunk: number;
  place: number;
}

export interface PictureOrder {
  /** As a decoder that began with the same chunk counts. */
  poc: number;
  /** Had decoding begun further back, the count might be higher. */
  countsFromEntry: boolean;
  /** If it is, then by a multiple of this. */
  period?: number;
  /** Later pictures know it by the order count 0. */
  restarts?: boolean;
}

/** The two fields of a frame are one picture. */
export interface PictureHeaders {
  /** It is decoded only for others to refer to, or to be shown by a later chunk. */
  isHidden?: boolean;
  type: 'I' | 'P' | 'B';
  /** The QP that the picture starts with. */
  qp: number;
  /** Whether all its blocks have that QP. */
  isQpUniform: boolean;
  /** If the codec has order counts. */
  order?: PictureOrder;
  /** If the codec has slices. */
  slices?: number;
  labels?: PictureLabels;
  /** With `followsReferences`: the chunks of the pictures that it may refer to, counted from 0 at the stream's first. */
  references?: number[];
  /** Those among its references that had not been shown by then. They are not in `references`. */
  hiddenReferences?: PicturePlace[];
  /** Present if the chunk only shows it. All else is as it was when the picture was decoded. */
  decodedAt?: PicturePlace;
  /** Its share of the chunk, in a codec that may hide pictures. */
  bytes?: number;
  /** A function, as few readers need it. */
  sequence(): SequenceHeaders;
}

export interface ChunkHeaders {
  /** In decoding order. A picture that a decoder would pass over is left out. */
  pictures: PictureHeaders[];
  /** The earliest chunk with a hidden picture that may yet be shown. */
  awaitedChunk?: number;
  /** The first fault in the chunk. The pictures are what could be read in spite of it. */
  damage?: MvVideoError;
}

export interface HeaderStream {
  /** Takes every chunk's data, in order. Throws for what is refused, and not for damage. */
  read(data: Uint8Array): ChunkHeaders;
}

export interface HeaderOptions {
  /** Keep track of the reference pictures, which takes time. */
  followsReferences?: boolean;
}

/** A stream lasts from one configuration to the next. Throws `damaged-stream` if the description cannot be read. */
export type OpenHeaderStream = (config: VideoConfig, options?: HeaderOptions) => HeaderStream;

/** The picture that a chunk stands for: the one that it shows, or else its first. */
export function mainPictureOf({ pictures }: ChunkHeaders): PictureHeaders | undefined {
  return pictures.find(({ isHidden }) => !isHidden) ?? pictures.at(0);
}
