import type { PictureSamples } from '../codecs/hevc/decoding/picture-samples.js';
import type { ReferencePicture } from '../codecs/hevc/decoding/picture-buffer.js';
import { md5Digests } from '../codecs/hevc/decoding/picture-hash.js';
import { pictureFormatOf } from '../codecs/hevc/syntax/sps-format.js';
import { packedByteLength, packedPlanes } from '../picture/picture-format.js';
import type { PictureFormat, Plane } from '../picture/picture-format.js';
import { isExperimental } from './coding-tools.js';
import type { EncodingStatistics } from './encoder-types.js';
import { encodeFrame, picturesOf } from './frame-encoder.js';
import type { FramePicture } from './frame-encoder.js';
import { PictureCoder } from './picture-coder.js';
import { planGroup, planKeyFrame } from './picture-structure.js';
import type { FramePlan } from './picture-structure.js';
import { psnrOf } from '../picture/psnr.js';
import { sequenceOf } from './sequence.js';
import type { Sequence } from './sequence.js';
import type { EncoderSettings } from './settings.js';
import { writeFieldTiming, writePictureHash } from './syntax/sei-writer.js';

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
  /** What a decoder will output, laid out as `Picture.copyTo` does it. */
  reconstruction: Uint8Array<ArrayBuffer>;
}

/** Takes frames in display order and gives pictures in coding order. The work is done as the results are iterated. */
export class StreamEncoder {
  readonly sequence: Sequence;
  readonly format: PictureFormat;
  readonly #coder: PictureCoder;
  readonly #waiting: SourceFrame[] = [];
  /** Of the next frame, from the latest key frame. */
  #position = 0;
  #references: ReferencePicture[] = [];

  static async create(settings: EncoderSettings): Promise<StreamEncoder> {
    return new StreamEncoder(await PictureCoder.create(isExperimental(settings.tools)), settings);
  }

  private constructor(coder: PictureCoder, settings: EncoderSettings) {
    this.#coder = coder;
    this.sequence = sequenceOf(settings);
    this.format = pictureFormatOf(this.sequence.pps.sps);
  }

  /** The VPS, SPS and PPS. */
  get parameterSets(): Uint8Array[] {
    return this.sequence.parameterSets.nalUnits();
  }

  *encode(frame: SourceFrame): Generator<EncodedPicture, void> {
    const { settings } = this.sequence;
    if (frame.keyFrame || this.#position % settings.keyInterval === 0) {
      yield* this.flush();
      this.#position = 1;
      yield* this.#encodeFrame(planKeyFrame(settings), frame);
    } else {
      this.#position++;
      if (this.#waiting.push(frame) > settings.bFrames) yield* this.flush();
    }
  }

  /** Codes the frames that wait for a later one. More may follow. */
  *flush(): Generator<EncodedPicture, void> {
    const frames = this.#waiting.splice(0);
    if (frames.length === 0) return;
    const first = this.#position - frames.length;
    for (const plan of planGroup(this.sequence.settings, first, this.#position - 1)) {
      yield* this.#encodeFrame(plan, frames[plan.position - first]);
    }
  }

  #encodeFrame(plan: FramePlan, frame: SourceFrame): EncodedPicture[] {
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
    const { fields, bitDepth } = this.sequence.settings;
    const reconstruction = new Uint8Array(packedByteLength(this.format));
    samples.copyTo(reconstruction, this.format);
    const psnr = packedPlanes(this.format, reconstruction.buffer).map((plane, cIdx) =>
      psnrOf(plane, original[cIdx], bitDepth),
    );
    const sliceBits = 8 * segmentUnits.reduce((sum, { length }) => sum + length, 0);
    return {
      nalUnits: [
        ...(fields ? [writeFieldTiming(fields, field)] : []),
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
