import type { PictureFormat } from '../picture/picture-format.js';
import { isExperimental } from './coding-tools.js';
import { PictureCoder } from './picture-coder.js';
import { planGroup, planKeyFrame } from './picture-structure.js';
import type { FramePlan } from './picture-structure.js';
import { SequenceEncoder } from './sequence-encoder.js';
import type { EncodedPicture, SourceFrame } from './sequence-encoder.js';
import { sequencesOf } from './sequence.js';
import type { Sequence } from './sequence.js';
import type { EncoderSettings } from './settings.js';

/** `ctb=auto` decides after the group that reaches this many frames past the key frame. */
const TRIAL_FRAMES = 16;

/** One size of tree unit that the current key interval may get, with the pictures that wait for the decision. */
interface Candidate {
  encoder: SequenceEncoder;
  pictures: EncodedPicture[];
}

/** Takes frames in display order and gives pictures in coding order. The work is done as the results are iterated. */
export class StreamEncoder {
  /** With `ctb=auto` there are others, which differ only in the size of their tree units. */
  readonly sequence: Sequence;
  readonly format: PictureFormat;
  readonly #encoders: SequenceEncoder[];
  readonly #waiting: SourceFrame[] = [];
  #candidates: Candidate[] = [];
  /** Of the next frame, from the latest key frame. */
  #position = 0;

  static async create(settings: EncoderSettings): Promise<StreamEncoder> {
    return new StreamEncoder(await PictureCoder.create(isExperimental(settings.tools)), settings);
  }

  private constructor(coder: PictureCoder, settings: EncoderSettings) {
    this.#encoders = sequencesOf(settings).map((sequence) => new SequenceEncoder(coder, sequence));
    ({ sequence: this.sequence, format: this.format } = this.#encoders[0]);
  }

  /** The VPS, and each SPS and PPS. */
  get parameterSets(): Uint8Array[] {
    return this.sequence.parameterSets.nalUnits();
  }

  *encode(frame: SourceFrame): Generator<EncodedPicture, void> {
    const { settings } = this.sequence;
    if (frame.keyFrame || this.#position % settings.keyInterval === 0) {
      yield* this.flush();
      this.#position = 1;
      this.#candidates = this.#encoders.map((encoder) => ({ encoder, pictures: [] }));
      yield* this.#encodeFrame(planKeyFrame(settings), frame);
    } else {
      this.#position++;
      if (this.#waiting.push(frame) <= settings.bFrames) return;
      yield* this.#position > TRIAL_FRAMES ? this.flush() : this.#encodeGroup();
    }
  }

  /** Codes the frames that wait for a later one, and gives all pictures. More may follow. */
  *flush(): Generator<EncodedPicture, void> {
    yield* this.#encodeGroup();
    if (this.#candidates.length > 1) yield* this.#keepCheapest();
  }

  *#encodeGroup(): Generator<EncodedPicture, void> {
    const frames = this.#waiting.splice(0);
    if (frames.length === 0) return;
    const first = this.#position - frames.length;
    for (const plan of planGroup(this.sequence.settings, first, this.#position - 1)) {
      yield* this.#encodeFrame(plan, frames[plan.position - first]);
    }
  }

  #encodeFrame(plan: FramePlan, frame: SourceFrame): EncodedPicture[] {
    for (const { encoder, pictures } of this.#candidates) pictures.push(...encoder.encode(plan, frame));
    return this.#candidates.length > 1 ? [] : this.#candidates[0].pictures.splice(0);
  }

  /** Its pictures are charged with the effort of all. */
  #keepCheapest(): EncodedPicture[] {
    const [best, ...others] = this.#candidates.toSorted((a, b) => costOf(a) - costOf(b));
    for (const { encoder, pictures } of others) {
      encoder.releaseReferences();
      for (const [index, { statistics }] of best.pictures.entries()) {
        statistics.encodeTime += pictures[index].statistics.encodeTime;
        statistics.work += pictures[index].statistics.work;
      }
    }
    this.#candidates = [best];
    return best.pictures.splice(0);
  }
}

function costOf({ pictures }: Candidate): number {
  return pictures.reduce((sum, { costInBits }) => sum + costInBits, 0);
}
