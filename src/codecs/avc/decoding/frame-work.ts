import type { ListedFrame } from '../../../blocks/block-tables.js';
import type { PendingPicture, PictureWork, Wanted } from '../../../engine/picture-pipeline.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { copyBlockRows, copyResidual, copyTrace } from '../../../engine/wasm/block-rows.js';
import type { Stretches } from '../../../engine/wasm/block-rows.js';
import type { CodedPicture } from './access-units.js';
import { FrameBuffer } from './frame-buffer.js';
import { Absence } from './picture-buffer.js';
import type { CurrentPicture, Reference } from './picture-buffer.js';
import { frameTypeOf, pictureLayoutOf } from './picture-info.js';
import { PictureJob } from './picture-job.js';
import type { JobInput } from './picture-job.js';
import { Structure } from '../syntax/slice-header.js';
import { colourPlanesOf } from '../syntax/sps.js';

export interface AvcPicture extends PendingPicture {
  readonly samples: FrameBuffer;
}

/** The decoding of a frame: of one coded picture, or of two fields. */
export class FrameWork implements PictureWork {
  /** The fields that no job has been started for, as `Structure` bits. */
  #missingFields: number = Structure.Frame;
  readonly #runner: Runner;
  readonly #sps: CodedPicture['sps'];
  readonly #wanted: Wanted;
  /** For a trace or a residual: the samples after prediction, and before deblocking. */
  readonly #stages: FrameBuffer[] = [];
  readonly #fieldPocs: [top: number, bottom: number] = [0, 0];
  /** Only for block data of a stream that may have fields. */
  readonly #lists: ListedFrame[][][] | undefined;
  /** Only for block data: the timestamp of each frame and field in the lists, by its order count. */
  readonly #references = new Map<number, number>();
  readonly #pictures: CodedPicture[] = [];
  readonly #jobs: PictureJob[] = [];
  /** They copy the only field to the other's lines. */
  #fillers: PictureJob[] = [];
  #sliceCount = 0;
  #sliceDataBits = 0;
  #hasLoss = false;

  constructor(
    runner: Runner,
    sps: CodedPicture['sps'],
    readonly picture: AvcPicture,
    wanted: Wanted,
  ) {
    this.#runner = runner;
    this.#sps = sps;
    this.#wanted = wanted;
    this.#lists = wanted.blocks && !sps.frame_mbs_only_flag ? [] : undefined;
  }

  get awaitsData(): boolean {
    return this.#missingFields !== 0;
  }

  get isIdle(): boolean {
    return this.#jobs.every((job) => job.isDone);
  }

  get bytes(): number {
    return this.#jobs.reduce((sum, job) => sum + job.bytes, this.picture.samples.layout.bytes);
  }

  /** Starts on the frame, or on one of its fields. */
  start(coded: CodedPicture, { id, lists, concealmentSource, hasLoss }: CurrentPicture<FrameBuffer>): void {
    const { structure, poc, fieldPocs } = coded;
    const isFirst = this.#missingFields === Structure.Frame;
    if (isFirst && structure !== Structure.Frame) this.picture.samples.markAsFieldPair();
    if (!coded.isReference) this.picture.samples.noteUnkeptMotion(structure);
    try {
      const stages = (this.#wanted.trace || this.#wanted.residual) && !this.picture.samples.layout.isParseOnly ? 2 : 0;
      while (this.#stages.length < stages) this.#stages.push(new FrameBuffer(this.#runner.core, this.#sps));
      this.#run(coded, lists, concealmentSource);
    } catch (error) {
      // Memory has run out, and other decoders may share it.
      for (const stage of this.#stages.splice(0)) stage.release();
      throw error;
    }
    this.#pictures.push(coded);
    if (isFirst) this.#fieldPocs.splice(0, 2, ...(structure === Structure.Frame ? fieldPocs : [poc, poc]));
    else {
      this.#fieldPocs[structure - Structure.Top] = poc;
      this.picture.info.poc = Math.min(this.picture.info.poc, poc);
      this.picture.info.type = frameTypeOf(this.#pictures);
    }
    this.#hasLoss ||= hasLoss;
    // Block data describes the first of separate colour planes.
    const described = slicesOfPlane(coded.slices, lists, 0);
    for (const ofSlice of this.#wanted.blocks ? described.lists : []) {
      this.#lists?.push(ofSlice.map((list) => list.map((entry) => this.#listed(entry, id))));
      for (const list of ofSlice) for (const entry of list) this.#noteReference(entry);
    }
    this.#sliceCount += described.slices.length;
    for (const { dataBitOffset, dataBitEnd } of described.slices)
      this.#sliceDataBits += (dataBitEnd | 7) + 1 - dataBitOffset;
  }

  /** Once it is clear that no second field comes: later pictures may wait for its lines. */
  fillMissingField(): void {
    if (!this.#missingFields) return;
    const picture = { structure: this.#missingFields, fieldPocs: this.#fieldPocs, isReference: true, slices: [] };
    this.#fillers = this.#run(picture, [], this.picture.samples);
  }

  finish(): boolean {
    const { picture } = this;
    const { samples, info } = picture;
    const jobs = this.#jobs;
    const unsound = jobs.flatMap((job) => job.unsoundReferences);
    const isFaulty =
      this.#hasLoss ||
      jobs.some((job) => job.isDamaged && !this.#fillers.includes(job)) ||
      unsound.some(({ absence }) => absence === Absence.Lost);
    info.damaged = samples.damaged = isFaulty || unsound.some(({ absence }) => absence !== Absence.BeforeRecoveryPoint);

    const stretches: Stretches = (table) => jobs.filter(({ plane }) => plane === 0).map((job) => job.rows(table));
    if (this.#wanted.blocks) {
      picture.tables = {
        layout: pictureLayoutOf(this.#sps),
        sliceDataBits: this.#sliceDataBits,
        fieldPocs: this.#fieldPocs,
        ...(this.#lists && { referenceLists: this.#lists }),
        references: Array.from(this.#references, ([poc, timestamp]) => ({ poc, timestamp })),
        ...(this.#wanted.residual && { residual: copyResidual(this.#stages, info.format) }),
        ...copyBlockRows(stretches),
      };
    }
    if (this.#wanted.trace) picture.trace = copyTrace(stretches, this.#stages, info.format);
    return isFaulty;
  }

  release(): void {
    for (const held of [...this.#stages, ...this.#jobs]) held.release();
  }

  /** A stand-in borrows another frame's order counts, which go on naming that frame. */
  #noteReference({ frame, structure, poc, fieldPocs, isStandIn }: Reference<FrameBuffer>): void {
    for (const count of structure === Structure.Frame ? fieldPocs : [poc]) {
      if (!isStandIn || !this.#references.has(count)) this.#references.set(count, isStandIn ? -1 : frame.timestamp);
    }
  }

  /** A second field may refer to the first, whose frame has only now got its order count. */
  #listed({ id, structure, fieldPocs }: Reference<FrameBuffer>, ownId: number): ListedFrame {
    const poc = id === ownId ? this.picture.info.poc : Math.min(...fieldPocs);
    return structure === Structure.Frame ? { poc } : { poc, field: structure === Structure.Top ? 'top' : 'bottom' };
  }

  #run(
    picture: Pick<JobInput, 'structure' | 'fieldPocs' | 'isReference' | 'slices' | 'sei'>,
    allLists: JobInput['lists'],
    concealmentSource: FrameBuffer | undefined,
  ): PictureJob[] {
    const { structure, fieldPocs, isReference, sei } = picture;
    const jobs: PictureJob[] = [];
    try {
      for (const plane of colourPlanesOf(this.#sps)) {
        const { slices, lists } = slicesOfPlane(picture.slices, allLists, plane);
        const input = {
          sps: this.#sps,
          plane,
          structure,
          fieldPocs,
          isReference,
          slices,
          sei,
          lists,
          firstSliceIndex: this.#sliceCount,
          frame: this.picture.samples,
          concealmentSource,
          wanted: this.#wanted,
          stages: this.#stages,
        };
        jobs.push(new PictureJob(this.#runner.core.heap, input));
      }
    } catch (error) {
      for (const job of jobs) job.release();
      throw error;
    }
    this.#runner.run(jobs.map(({ address }) => address));
    this.#jobs.push(...jobs);
    this.#missingFields &= ~structure;
    return jobs;
  }
}

type Slices = Pick<JobInput, 'slices' | 'lists'>;

function slicesOfPlane(slices: Slices['slices'], lists: Slices['lists'], plane: number): Slices {
  const isWanted = (_: unknown, index: number): boolean => slices[index].colour_plane_id === plane;
  return { slices: slices.filter(isWanted), lists: lists.filter(isWanted) };
}
