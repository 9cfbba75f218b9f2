// What the demuxer needs to know of a codec whose streams are made of NAL units.

import type { PictureFormat, Rect } from '../../../picture/picture-format.js';
import type { VideoCodecName } from '../../codec.js';
import type { MvVideoError } from '../../../base/errors.js';
import type { VideoConfig } from '../../samples.js';
import type { DisplayOrder } from './display-order.js';
import type { HeaderReader } from './header-reader.js';

/** A `leading` unit belongs to the next picture, if no slice of the current one follows. */
export type UnitRole = 'first-slice' | 'slice' | 'leading' | 'other';

/** Tells where pictures start. The two fields of a frame are one picture. */
export interface UnitClassifier {
  /** How much of a NAL unit it needs, if the unit is that long. */
  readonly headBytes: number;
  /** Takes every unit, in order. */
  roleOf(head: Uint8Array): UnitRole;
}

/** A picture that decoding can start with. */
export interface Entry {
  /** Whether the stream promises that later pictures refer to none before it. */
  isMarked: boolean;
  /** How many more reference frames must be decoded before pictures are right. */
  recoveryFrames: number;
}

/** What a picture's parameter sets say. */
export interface SequenceFacts {
  format: PictureFormat;
  codecString(hasSetsInStream: boolean): string;
  /** Pictures a second as stated, the preferred statement first. */
  frameRates: number[];
  mayReorder: boolean;
  /** Whether a frame may be coded as two fields. */
  mayPairFields: boolean;
  warning?: MvVideoError;
}

/** `units` are the NAL units of one access unit. `Header` is whatever the codec reads of a picture's headers. */
export interface NalCodec<Header = unknown> {
  readonly name: VideoCodecName;
  /** The parameter sets of a decoder configuration record. */
  setsOf(record: Uint8Array): Uint8Array[];
  /** The bytes of the length before each NAL unit, as a record states them. */
  lengthSizeOf(record: Uint8Array): number;
  /** Whether a unit holds part of a picture of the base layer. */
  isSlice(unit: Uint8Array): boolean;
  entryOf(units: Uint8Array[]): Entry | undefined;
  isReference(units: Uint8Array[]): boolean;
  hasSps(units: Uint8Array[]): boolean;
  /** What shows of a picture, if the size that a container states may crop it. */
  cropOf?(format: PictureFormat, containerSize: VideoConfig['containerSize']): Rect;
  createClassifier(parameterSets: Uint8Array[]): UnitClassifier;
  createHeaderReader(): HeaderReader<Header>;
  /** With `isResumed`, the pictures that a decoder would need to recover keep their places. */
  createDisplayOrder<Item>(isResumed: boolean): DisplayOrder<Item, Header>;
}
