import { BlockData } from '../../../blocks/block-data.js';
import type { ListedFrame } from '../../../blocks/block-tables.js';
import { packedByteLength } from '../../../picture/picture-format.js';
import { Picture } from '../../../picture/picture.js';
import type { PictureInfo, PictureTrace } from '../../../picture/picture.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { joinBlockRows, joinStretches } from '../../../engine/wasm/block-rows.js';
import type { BlockRows } from '../../../engine/wasm/block-rows.js';
import type { CodedPicture } from './access-units.js';
import { FrameBuffer } from './frame-buffer.js';
import { Absence } from './picture-buffer.js';
import type { CurrentPicture, Reference } from './picture-buffer.js';
import { frameTypeOf, pictureLayoutOf } from './picture-info.js';
import { PictureJob } from './picture-job.js';
import type { JobInput, TableName } from './picture-job.js';
import { Structure } from '../syntax/slice-header.js';
import { colourPlanesOf } from '../syntax/sps.js';

/** A frame from its headers to its output: one picture, or two fields. */
export class Decoding {
  /** The fields that no job has been started for, as `Structure` bits. */
  missingFields: number = Structure.Frame;
  readonly #runner: Runner;
  readonly #sps: CodedPicture['sps'];
  readonly #withBlocks: boolean;
  readonly #withTrace: boolean;
  /** While tracing: the samples after prediction, and before deblocking. */
  readonly #stages: FrameBuffer[] = [];
  readonly #startTime = performance.now();
  readonly #fieldPocs: [top: number, bottom: number] = [0, 0];
  /** Only for block data of a stream that may have fields. */
  readonly #lists: ListedFrame[][][] | undefined;
  #pictures: CodedPicture[] = [];
  #jobs: PictureJob[] = [];
  /** They copy the only field to the other's lines. */
  #fillers: PictureJob[] = [];
  #sliceCount = 0;
  #sliceDataBits = 0;
  #hasLoss = false;
  #rows: BlockRows | undefined;
  #trace: PictureTrace | undefined;

  constructor(
    runner: Runner,
    sps: CodedPicture['sps'],
    readonly frame: FrameBuffer,
    readonly info: PictureInfo,
    wanted: { blocks: boolean; trace: boolean },
  ) {
    this.#runner = runner;
    this.#sps = sps;
    this.#withBlocks = wanted.blocks || wanted.trace;
    this.#withTrace = wanted.trace;
    this.#lists = this.#withBlocks && !sps.frame_mbs_only_flag ? [] : undefined;
  }

  /** Whether `finish` has been called. */
  get isFinished(): boolean {
    return this.#jobs.length === 0;
  }

  /** Whether the core has done all that it has been given so far. */
  get isIdle(): boolean {
    return this.#jobs.every((job) => job.isDone);
  }

  get bytes(): number {
    return this.#jobs.reduce((sum, job) => sum + job.bytes, this.frame.layout.bytes);
  }

  /** Starts on the frame, or on one of its fields. */
  start(coded: CodedPicture, { id, lists, concealmentSource, hasLoss }: CurrentPicture<FrameBuffer>): void {
    const { structure, poc, fieldPocs } = coded;
    const isFirst = this.missingFields === Structure.Frame;
    if (isFirst && structure !== Structure.Frame) this.frame.markAsFieldPair();
    try {
      while (this.#withTrace && this.#stages.length < 2)
        this.#stages.push(new FrameBuffer(this.#runner.core.heap, this.#sps));
      this.#run({ ...coded, lists, concealmentSource });
    } catch (error) {
      // Memory has run out, and other decoders may share it.
      for (const stage of this.#stages.splice(0)) stage.release();
      throw error;
    }
    this.#pictures.push(coded);
    if (isFirst) this.#fieldPocs.splice(0, 2, ...(structure === Structure.Frame ? fieldPocs : [poc, poc]));
    else {
      this.#fieldPocs[structure - Structure.Top] = poc;
      this.info.poc = Math.min(this.info.poc, poc);
      this.info.type = frameTypeOf(this.#pictures);
    }
    this.#hasLoss ||= hasLoss;
    // Block data describes the first of separate colour planes.
    const described = slicesOfPlane({ ...coded, lists }, 0);
    for (const ofSlice of described.lists)
      this.#lists?.push(ofSlice.map((list) => list.map((entry) => this.#listed(entry, id))));
    this.#sliceCount += described.slices.length;
    for (const { dataBitOffset, dataBitEnd } of described.slices)
      this.#sliceDataBits += (dataBitEnd | 7) + 1 - dataBitOffset;
  }

  /** Once it is clear that no second field comes: later pictures may wait for its lines. */
  fillMissingField(): void {
    if (!this.missingFields) return;
    const picture = { structure: this.missingFields, fieldPocs: this.#fieldPocs, isReference: true };
    this.#fillers = this.#run({ ...picture, slices: [], lists: [], concealmentSource: this.frame });
  }

  /** When it is whole and idle. Returns whether its own data was faulty. */
  finish(): boolean {
    const { frame, info } = this;
    const jobs = this.#jobs;
    const unsound = jobs.flatMap((job) => job.unsoundReferences);
    const isFaulty =
      this.#hasLoss ||
      jobs.some((job) => job.isDamaged && !this.#fillers.includes(job)) ||
      unsound.some(({ absence }) => absence === Absence.Lost);
    info.decodeTime = performance.now() - this.#startTime;
    info.damaged = frame.damaged = isFaulty || unsound.some(({ absence }) => absence !== Absence.BeforeRecoveryPoint);

    const rowsOf = (table: TableName): Int32Array[] =>
      jobs.filter(({ plane }) => plane === 0).map((job) => job.rows(table));
    if (this.#withBlocks) this.#rows = joinBlockRows(rowsOf('blockRows'), rowsOf('partRows'), rowsOf('transformRows'));
    if (this.#stages.length > 0) {
      const [prediction, unfiltered] = this.#stages.map((stage) => {
        const samples = new Uint8Array(packedByteLength(info.format));
        stage.copyTo(samples, info.format);
        stage.release();
        return samples;
      });
      this.#trace = { rows: new Int16Array(joinStretches(rowsOf('traceRows')).buffer), prediction, unfiltered };
    }
    for (const job of jobs) job.release();
    this.#jobs = [];
    this.#pictures = [];
    return isFaulty;
  }

  /** The picture takes over one hold on the frame. */
  toPicture(index: number): Picture {
    const { frame, info } = this;
    const { poc, type, timestamp, format } = info;
    const { codedWidth, codedHeight } = format;
    const coding = {
      layout: pictureLayoutOf(this.#sps),
      sliceDataBits: this.#sliceDataBits,
      fieldPocs: this.#fieldPocs,
      ...(this.#lists && { referenceLists: this.#lists }),
    };
    return new Picture(
      info,
      { copyTo: (destination) => frame.copyTo(destination, format), release: () => frame.release() },
      this.#rows && new BlockData({ index, poc, type, timestamp, codedWidth, codedHeight, ...coding, ...this.#rows }),
      this.#trace,
    );
  }

  /** A second field may refer to the first, whose frame has only now got its order count. */
  #listed({ id, structure, fieldPocs }: Reference<FrameBuffer>, ownId: number): ListedFrame {
    const poc = id === ownId ? this.info.poc : Math.min(...fieldPocs);
    return structure === Structure.Frame ? { poc } : { poc, field: structure === Structure.Top ? 'top' : 'bottom' };
  }

  #run(picture: Omit<JobInput, 'sps' | 'plane' | 'frame' | 'firstSliceIndex' | 'withBlocks' | 'stages'>): PictureJob[] {
    const input = {
      ...picture,
      sps: this.#sps,
      frame: this.frame,
      firstSliceIndex: this.#sliceCount,
      withBlocks: this.#withBlocks,
      stages: this.#stages,
    };
    const jobs: PictureJob[] = [];
    try {
      for (const plane of colourPlanesOf(this.#sps))
        jobs.push(new PictureJob(this.#runner.core.heap, { ...input, plane, ...slicesOfPlane(picture, plane) }));
    } catch (error) {
      for (const job of jobs) job.release();
      throw error;
    }
    this.#runner.run(jobs.map(({ address }) => address));
    this.#jobs.push(...jobs);
    this.missingFields &= ~picture.structure;
    return jobs;
  }
}

type Slices = Pick<JobInput, 'slices' | 'lists'>;

function slicesOfPlane({ slices, lists }: Slices, plane: number): Slices {
  const isWanted = (_: unknown, index: number): boolean => slices[index].colour_plane_id === plane;
  return { slices: slices.filter(isWanted), lists: lists.filter(isWanted) };
}
