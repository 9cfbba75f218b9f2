// What the rest of mv-video knows of a codec. A descriptor is part of every page, so it holds only small facts, and
// imports all else on demand.

import type { Explainer } from '../picture/explainer.js';
import type { DecoderFactory } from '../engine/stream-decoder.js';
import type { OpenConformanceReader } from './conformance.js';
import type { OpenHeaderStream } from './header-stream.js';
import type { OpenSyntaxReader } from './syntax-node.js';
import type { Rect } from '../picture/picture-format.js';
import type { NalCodec } from './nal/track/nal-codec.js';
import type { VideoConfig } from './samples.js';
import type { TrackReader } from './video-coding.js';

/** The video codecs that tracks can have. */
export type VideoCodecName = 'hevc' | 'avc' | 'vp8' | 'vp9' | 'av1';

export interface Codec {
  readonly name: VideoCodecName;
  /** What people call it. */
  readonly title: string;
  /** Matches its codec strings, whatever their profile. */
  readonly codecStrings: RegExp;
  /** One of them, for messages. */
  readonly exampleString: string;
  /** Matches what careless playlists write in place of a codec string, in lower case. */
  readonly nicknames?: RegExp;

  // How containers name it. It is not read from one that is left out here.
  readonly mp4?: Mp4Names;
  /** Matches its CodecIDs in Matroska and WebM. */
  readonly matroskaIds?: RegExp;
  /** Matches its FourCCs in AVI and IVF, which MP4 and Matroska keep for a track that was copied from there. */
  readonly fourCCs?: RegExp;
  readonly flv?: FlvNames;
  /** Present if it is made of NAL units, and so comes in raw streams and in MPEG-TS and MPEG-PS. */
  readonly nal?: NalStream;
  /** Present if it has raw streams of another kind. Gives nothing unless one starts with these bytes. */
  rawStream?(head: Uint8Array): Promise<RawStream | undefined>;

  /** What our decoder makes of a codec string in lower case, for `canPlayType`. By default it takes them all. */
  judge?(codecString: string): Verdict;
  /** What shows of a frame from the browser's decoder, if the size that a container states may crop it. */
  cropFrame?(visibleRect: Rect, containerSize: VideoConfig['containerSize']): Rect;
  /** Set if a frame may be hidden, and shown by a later chunk. */
  readonly showsFramesLater?: boolean;
  /** Set if the browser's decoder makes its pixels where it can, unless a player asks for ours. */
  readonly prefersBrowser?: boolean;
  /** Set if our decoder conceals without a warning only where a picture lacks others from before the stream's start. */
  readonly warnsOfEveryFault?: boolean;

  /** Makes chunks of a container's samples. */
  track(): Promise<TrackReader>;
  /** Our own decoder. A codec without one plays through the browser's, and has no block data. */
  decoder?(): Promise<DecoderFactory>;
  /** Reads the traces of that decoder, and words them for the inspector. */
  explainer?(): Promise<Explainer>;
  /** Lets `decode()` throw a `DataError` at once, for a first chunk that cannot belong to the configuration. */
  checkFirstChunk?(data: Uint8Array, config: VideoConfig): void;
  /** What the headers tell of each picture: for `info`, the timeline and order counts. */
  headers?(): Promise<OpenHeaderStream>;
  /** Its level, its HRD and its metadata: for `check`, `info` and the timeline. */
  conformance?(): Promise<OpenConformanceReader>;
  /** The syntax elements of a chunk, for the inspector. */
  syntax?(): Promise<OpenSyntaxReader>;
}

/** `unknown` is for a string that does not tell, and `refused` for a profile that we do not decode. */
export type Verdict = 'decoded' | 'unknown' | 'refused' | 'malformed';

interface Mp4Names {
  /** Matches the types of its sample entries. */
  sampleEntries: RegExp;
  /** The box in an entry that holds its configuration record. */
  recordBox?: string;
  /** Set if an entry of any type is taken for this codec when it has that box. */
  isToldByRecord?: boolean;
}

interface FlvNames {
  /** Its names in Enhanced FLV. */
  fourCCs: string[];
  /** Its number in a classic tag, official or not. */
  classicId?: number;
  /** Whether its enhanced packets state the delay from decoding to showing. */
  hasDelay?: boolean;
}

/** A raw stream whose units come in display order, with one picture each. */
export interface RawStream {
  /** Pictures a second, if it states them. */
  frameRate?: number;
  /** Throws if the stream ends inside the unit. */
  readUnit(peek: Peek): Promise<RawUnit>;
}

/** Gives the bytes from the start of a unit on: at least `length` of them, unless the stream ends first. */
export type Peek = (length: number) => Promise<Uint8Array>;

export interface RawUnit {
  /** How many bytes it takes in the stream. */
  length: number;
  /** As a container would hold it. */
  data: Uint8Array;
}

/** How to know a codec's NAL units between start codes. `at` is where a unit starts in `data`. */
export interface NalStream {
  /** The media types of its raw streams. */
  mediaTypes: string[];
  /** Its stream_type in a program map (H.222.0, Table 2-34). */
  streamType: number;
  /** The registration descriptors that name it there. */
  registrations?: string[];
  /** Whether a raw stream may well begin with this unit. */
  isFirstUnit(data: Uint8Array, at: number): boolean;
  /** Whether no other codec has a unit like this. */
  isTelltaleUnit(data: Uint8Array, at: number): boolean;
  /** Whether the units at `starts` look like a piece from anywhere in one of its streams. */
  areItsUnits(data: Uint8Array, starts: number[]): boolean;
  /** What it takes to cut such a stream into pictures, and to put them in order. */
  load(): Promise<NalCodec>;
}
