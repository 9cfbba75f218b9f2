import type { PictureSamples } from '../codecs/hevc/decoding/picture-samples.js';
import type { ReferencePicture } from '../codecs/hevc/decoding/picture-buffer.js';
import { md5Digests } from '../codecs/hevc/decoding/picture-hash.js';
import { pictureFormatOf } from '../codecs/hevc/syntax/sps-format.js';
import { packedByteLength, packedPlanes } from '../picture/picture-format.js';
import type { PictureFormat, Plane } from '../picture/picture-format.js';
import { psnrOf } from '../picture/psnr.js';
import { promiseOf } from './coding-tools.js';
import type { EncodingStatistics } from './encoder-types.js';
import { encodeFrame, picturesOf } from './frame-encoder.js';
import type { FramePicture } from './frame-encoder.js';
import type { PictureCoder } from './picture-coder.js';
import type { FramePlan } from './picture-structure.js';
import type { Sequence } from './sequence.js';
import { writeBandwidthPromise, writeFieldTiming, writePictureHash } from './syntax/sei-writer.js';

/** A frame in the format of the settings. Its planes must stay as they are until it has been coded. */
export interface SourceFrame {
  planes: Plane[];
  timestamp: number;
  duration: number | null;
  keyFrame?: boolean;
  /** Replaces the QP of the settings. */
  qp?: number;
}

/** One access unit, without parameter sets. */
export interface EncodedPicture {
  isKey: boolean;
  timestamp: number;
  duration: number | null;
  nalUnits: Uint8Array[];
  statistics: EncodingStatistics;
  /** Its bits, and what its error is worth in bits. */
  costInBits: number;
  /** What a decoder will output, laid out as `Picture.copyTo` does it. */
  reconstruction: Uint8Array<ArrayBuffer>;
}

/** Codes frames in coding order under one SPS, and keeps the references between them. */
export class SequenceEncoder {
  readonly sequence: Sequence;
  readonly format: PictureFormat;
  readonly #coder: PictureCoder;
  #references: ReferencePicture[] = [];

  constructor(coder: PictureCoder, sequence: Sequence) {
    this.#coder = coder;
    this.sequence = sequence;
    this.format = pictureFormatOf(sequence.pps.sps);
  }

  /** The next frame must be a key frame. */
  releaseReferences(): void {
    for (const { samples } of this.#references.splice(0)) samples.release();
  }

  encode(plan: FramePlan, frame: SourceFrame): EncodedPicture[] {
    const { settings, pps } = this.sequence;
    const startTime = performance.now();
    const originals = picturesOf(frame.planes, settings.fields);
    const sources = originals.map((planes) => this.#coder.load(pps.sps, planes));
    const qpOffset = plan.qpOffset + (frame.qp ?? settings.qp) - settings.qp;
    const { pictures, references } = encodeFrame(
      this.#coder,
      this.sequence,
      { ...plan, qpOffset },
      sources,
      this.#references,
    );
    const encodeTime = (performance.now() - startTime) / pictures.length;
    const work = this.#coder.takeWork() / pictures.length;
    const encoded = pictures.map((picture, step) => ({
      isKey: plan.type === 'I' && step === 0,
      costInBits: picture.cost / picture.lambda,
      ...this.#timeOf(frame, picture.field),
      ...this.#contentOf(picture, originals[picture.field], { encodeTime, work }),
    }));

    const kept = samplesOf(references);
    const held = [...sources, ...samplesOf(pictures), ...samplesOf(this.#references)];
    for (const buffer of held) if (!kept.includes(buffer)) buffer.release();
    this.#references = references;
    return encoded;
  }

  #timeOf({ timestamp, duration }: SourceFrame, field: number): Pick<EncodedPicture, 'timestamp' | 'duration'> {
    const { fields, frameRate } = this.sequence.settings;
    if (!fields) return { timestamp, duration };
    const whole = duration ?? Math.round(1e6 / frameRate);
    const half = Math.floor(whole / 2);
    return field === 0 ? { timestamp, duration: half } : { timestamp: timestamp + half, duration: whole - half };
  }

  #contentOf(
    { samples, field, segmentUnits, type, poc, qp, bitsByKind, counts }: FramePicture,
    original: Plane[],
    effort: Pick<EncodingStatistics, 'encodeTime' | 'work'>,
  ): Pick<EncodedPicture, 'nalUnits' | 'statistics' | 'reconstruction'> {
    const { fields, bitDepth, tools } = this.sequence.settings;
    const promise = type === 'I' && promiseOf(tools);
    const reconstruction = new Uint8Array(packedByteLength(this.format));
    samples.copyTo(reconstruction, this.format);
    const psnr = packedPlanes(this.format, reconstruction.buffer).map((plane, cIdx) =>
      psnrOf(plane, original[cIdx], bitDepth),
    );
    const sliceBits = 8 * segmentUnits.reduce((sum, { length }) => sum + length, 0);
    return {
      nalUnits: [
        ...(fields ? [writeFieldTiming(fields, field)] : []),
        ...(promise ? [writeBandwidthPromise(promise)] : []),
        ...segmentUnits,
        writePictureHash(md5Digests(samples)),
      ],
      statistics: { type, poc, qp, sliceBits, motionBits: bitsByKind.motion, bitsByKind, psnr, ...effort, counts },
      reconstruction,
    };
  }
}

function samplesOf(pictures: { samples: PictureSamples }[]): PictureSamples[] {
  return pictures.map(({ samples }) => samples);
}
