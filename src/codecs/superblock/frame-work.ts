import type { BlockTables } from '../../blocks/block-tables.js';
import type { PendingPicture, PictureWork, Wanted } from '../../engine/picture-pipeline.js';
import { copyBlockRows, copyResidual, copyStage, copyTrace } from '../../engine/wasm/block-rows.js';
import type { Stretches } from '../../engine/wasm/block-rows.js';
import type { PictureInfo } from '../../picture/picture.js';
import { withColumns } from './block-columns.js';
import type { CodedFrame } from './coded-frame.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { FrameJob, JobInput, OutputJob } from './frame-codec.js';
import { stretchStage } from './stages.js';
import type { StoredFrame } from './stored-frame.js';

export interface Decoding<Coded extends CodedFrame> {
  job: FrameJob;
  input: JobInput<Coded>;
  /** The work takes over one hold on each. */
  held: FrameBuffer[];
}

/** The decoding of a frame, the showing of one, or both. */
export class FrameWork<Coded extends CodedFrame> implements PictureWork {
  picture: PendingPicture;
  readonly #frame: StoredFrame<Coded>;
  readonly #decoding: Decoding<Coded> | undefined;
  #showing: { wanted: Wanted; references: BlockTables['references']; job: OutputJob | undefined } | undefined;

  constructor(frame: StoredFrame<Coded>, info: PictureInfo, decoding?: Decoding<Coded>) {
    this.#frame = frame;
    this.#decoding = decoding;
    this.picture = { info, samples: frame.buffer.retain() };
  }

  /** Gives the picture, with a hold on its samples. */
  show(wanted: Wanted, job: OutputJob | undefined): PendingPicture {
    const { buffer } = this.#frame;
    const { info } = this.picture;
    if (buffer.timestamp < 0) buffer.timestamp = info.timestamp;
    this.#showing = { wanted, references: wanted.blocks ? this.#frame.nameReferences() : undefined, job };
    return (this.picture = { info, samples: job?.output ?? buffer.retain() });
  }

  get bytes(): number {
    return this.#frame.buffer.layout.bytes + (this.#decoding?.job.bytes ?? 0) + (this.#showing?.job?.bytes ?? 0);
  }

  get decodesNothing(): boolean {
    return !this.#decoding;
  }

  get isIdle(): boolean {
    return (this.#decoding?.job.isDone ?? true) && (this.#showing?.job?.isDone ?? true);
  }

  finish(): boolean {
    const isFaulty = this.#decoding ? this.#finishDecoding(this.#decoding) : false;
    this.picture.info.damaged = this.#frame.buffer.damaged;
    if (this.#showing) this.#frame.giveRecords(this.picture, this.#showing.references, this.#showing.wanted);
    const { trace, info } = this.picture;
    if (trace && this.#showing?.job)
      this.picture.trace = { ...trace, beforeGrain: copyStage(this.#frame.buffer, info.format) };
    return isFaulty;
  }

  release(): void {
    this.#decoding?.job.release();
    this.#showing?.job?.release();
    for (const buffer of this.#decoding?.held ?? []) buffer.release();
    this.#frame.buffer.release();
    this.#frame.replaced = undefined;
  }

  #finishDecoding({ job, input: { coded, frame, references, wanted, stages } }: Decoding<Coded>): boolean {
    const isFaulty =
      job.isDamaged || references.some(({ isStandIn }, index) => isStandIn && job.usesReference?.(index) !== false);
    frame.damaged = isFaulty || coded.followsLoss || references.some((reference) => reference.frame.damaged);

    const stretches: Stretches = (table) => job.rows(table);
    if (wanted.blocks) {
      const facts = job.describe();
      if (facts.codedWidth) for (const stage of stages) stretchStage(stage, facts.codedWidth);
      this.#frame.tables = {
        ...facts,
        ...withColumns(copyBlockRows(stretches), facts.layout),
        ...(wanted.residual && { residual: copyResidual(stages, coded.format) }),
      };
    }
    if (wanted.trace) this.#frame.trace = copyTrace(stretches, stages, coded.format);
    return isFaulty;
  }
}
