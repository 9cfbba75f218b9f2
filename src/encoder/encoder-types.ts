import type { MvVideoError } from '../base/errors.js';
import type { ColorSpace, PictureFormat, Plane } from '../picture/picture-format.js';
import type { EncodedChunk } from './encoded-chunk.js';
import type { CodingOptions } from './settings.js';

/** How `MvVideoEncoder` codes. What it leaves open about the format is taken from the first frame. */
export interface MvVideoEncoderConfig extends CodingOptions {
  /**
   * `hvc1`, or a whole codec string such as `hvc1.1.6.L93.B0`, whose profile sets the chroma format and depth and rules
   * out experimental tools.
   */
  codec: string;
  /** Any even size. Frames of another size are scaled. */
  width: number;
  height: number;
  /** Together they give the shape of the picture as shown. */
  displayWidth?: number;
  displayHeight?: number;
  /** Frames a second, for the stream's timing and level; 25 by default. */
  framerate?: number;
  /** The encoder has no rate control, and supports only `quantizer`. */
  bitrateMode?: 'constant' | 'variable' | 'quantizer';
  /** With `realtime` there are no B frames, so each frame is output before the next is needed. */
  latencyMode?: 'quality' | 'realtime';
  /** `hevc`, the default, gives length-prefixed chunks and a `description`; `annexb` gives start codes. */
  hevc?: { format?: 'hevc' | 'annexb' };
  chromaFormat?: '4:2:0' | '4:2:2' | '4:4:4';
  bitDepth?: 8 | 10;
  /** Attach `reconstruction` to each chunk's metadata. */
  reconstruction?: boolean;
}

/** A frame as samples in memory. */
export interface PlanarFrame {
  /** Y, Cb and Cr, or Y alone. Their sizes tell the chroma format. */
  planes: (Omit<Plane, 'stride'> & { stride?: number })[];
  /** In microseconds. */
  timestamp: number;
  duration?: number | null;
  /** By default 8 for a `Uint8Array` and 10 for a `Uint16Array`. */
  bitDepth?: number;
  colorSpace?: Partial<ColorSpace>;
  /** As in `PictureFormat`. */
  chromaLocation?: number;
  pixelAspectRatio?: number;
}

/** What applies to one frame. */
export interface EncodeOptions {
  /** Make it a frame that decoding can start at. */
  keyFrame?: boolean;
  /** `quantizer` replaces the configuration's `qp`. */
  hevc?: { quantizer?: number | null };
}

/**
 * The bits of slice data, by what they say.
 * @internal
 */
export type BitsByKind = Record<'partition' | 'mode' | 'motion' | 'residual' | 'filters', number>;

/** How one picture was coded. */
export interface EncodingStatistics {
  type: 'I' | 'P' | 'B';
  poc: number;
  /** Of its slices. */
  qp: number;
  /** The size of its slice segments: without parameter sets and SEI. */
  sliceBits: number;
  /** The part of that which says how inter parts move. */
  motionBits: number;
  /** @internal */
  bitsByKind: BitsByKind;
  /** Of Y, Cb and Cr in decibels, against the frame in the coded format; at most 100. */
  psnr: number[];
  /** In milliseconds. */
  encodeTime: number;
  /**
   * The steps of the search, weighted to follow processor time. It is the same in every run.
   * @internal
   */
  work: number;
  /** How often the search made certain choices. The names may change. */
  counts: Record<string, number>;
}

/** What comes with each chunk. */
export interface EncodedChunkMetadata {
  /** With the first chunk after each `configure`. It suits `MvVideoDecoder` and `VideoDecoder`. */
  decoderConfig?: {
    codec: string;
    codedWidth: number;
    codedHeight: number;
    displayAspectWidth: number;
    displayAspectHeight: number;
    colorSpace: VideoColorSpaceInit;
    description?: Uint8Array;
  };
  statistics: EncodingStatistics;
  /** If configured: what a decoder will output for this chunk, laid out as `Picture.copyTo` does it. */
  reconstruction?: { format: PictureFormat; data: Uint8Array<ArrayBuffer> };
}

/** The callbacks of an `MvVideoEncoder`. */
export interface MvVideoEncoderInit {
  /** Receives the chunks in decoding order: one for each frame, or for each field. */
  output: (chunk: EncodedChunk, metadata: EncodedChunkMetadata) => void;
  /** Receives an error that ends encoding; the encoder is then closed. */
  error: (error: MvVideoError) => void;
}
