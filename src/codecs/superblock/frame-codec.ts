// What `FrameDecoder` asks of VP9 and of AV1.

import type { PendingPicture, Wanted } from '../../engine/picture-pipeline.js';
import type { OwnedConfig, Warn } from '../../engine/stream-decoder.js';
import type { Runner } from '../../engine/threads/runner.js';
import type { BlockRows, TableName } from '../../engine/wasm/block-rows.js';
import type { CoreBinary } from '../../engine/wasm/core-module.js';
import type { CodedFrame, RepeatedFrame } from './coded-frame.js';
import type { FrameBuffer } from './frame-buffer.js';

/** For 8 bits, for more, and for block data alone. */
export type Cores = Record<'narrow' | 'wide' | 'parsing', CoreBinary>;

export interface FrameCodec<Coded extends CodedFrame> {
  readonly cores: Cores;
  openParser(config: OwnedConfig, warn: Warn): FrameParser<Coded>;
  /** A driver lasts until the stream ends, or changes to another core. */
  openDriver(runner: Runner, isParseOnly: boolean): CoreDriver<Coded>;
}

export interface FrameParser<Coded extends CodedFrame> {
  /** The frames of a chunk. Damage is a warning, and what is refused is thrown. */
  parse(data: Uint8Array): (Coded | RepeatedFrame)[];
  /** The next chunk starts afresh. */
  endStream(): void;
}

export interface CoreDriver<Coded extends CodedFrame> {
  /** A buffer for the frame, with the core's `Frame` filled in. */
  allocate(coded: Coded): FrameBuffer;
  /** A grey and finished frame that stands in for a reference of `coded`. */
  allocateGrey(coded: Coded): FrameBuffer;
  /** Whether the frame can be predicted from `reference`. */
  accepts(coded: Coded, reference: FrameBuffer): boolean;
  /** Writes the job and runs its tasks. The buffers of `input` are held for it. If it throws, it has kept nothing. */
  start(input: JobInput<Coded>): FrameJob;
  /** Starts on the picture that is shown for a frame, if that differs from the frame, as by film grain. */
  startOutput?(coded: Coded, frame: FrameBuffer): OutputJob | undefined;
  /** Whether later frames may depend on this one although it goes into no slot. */
  leavesState?(coded: Coded): boolean;
  /** Lets go of what it keeps from frame to frame. Jobs may still be running. */
  close?(): void;
}

export interface Reference {
  frame: FrameBuffer;
  /** What block data calls it. References that are different frames have different counts. */
  poc: number;
  /** The slot was empty, or held a frame that the driver does not accept. */
  isStandIn: boolean;
}

export interface JobInput<Coded extends CodedFrame> {
  coded: Coded;
  frame: FrameBuffer;
  /** One for each of `referenceSlots`. */
  references: Reference[];
  /** The latest frame of the same size and format. */
  concealmentSource: FrameBuffer | undefined;
  wanted: Wanted;
  /** For a trace or a residual: frames for the samples after prediction, and before filtering. */
  stages: FrameBuffer[];
}

interface RunningJob {
  /** The memory that it takes besides frames. */
  readonly bytes: number;
  readonly isDone: boolean;
  release(): void;
}

export type FrameTables = Omit<NonNullable<PendingPicture['tables']>, 'references'>;

export interface FrameJob extends RunningJob {
  /** Whether its own data had faults or gaps. */
  readonly isDamaged: boolean;
  /** Whether any block is predicted from one of the `references`. Without this, all count as used. */
  usesReference?(index: number): boolean;
  /** Views of what the core wrote, one for each tile. */
  rows(table: TableName): Int32Array[];
  /** The rest of its block data. */
  describe(): Omit<FrameTables, keyof BlockRows>;
}

export interface OutputJob extends RunningJob {
  /** The picture takes over the one hold on it. */
  readonly output: FrameBuffer;
}
