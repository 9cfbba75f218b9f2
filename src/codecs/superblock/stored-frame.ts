import type { BlockTables } from '../../blocks/block-tables.js';
import type { PictureTrace } from '../../picture/picture.js';
import type { PendingPicture, Wanted } from '../../engine/picture-pipeline.js';
import type { CodedFrame } from './coded-frame.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { FrameTables, Reference } from './frame-codec.js';

/** A frame with all that it takes to show it, now or later. */
export class StoredFrame<Coded extends CodedFrame> {
  poc: number;
  /** Once it is decoded, as far as they were wanted. */
  tables: FrameTables | undefined;
  trace: PictureTrace | undefined;

  constructor(
    readonly coded: Coded,
    readonly buffer: FrameBuffer,
    /** Only their names and their damage outlast its job. */
    readonly references: Reference[],
  ) {
    this.poc = coded.poc;
  }

  /** Whether a header may show it after its own chunk. */
  get mayBeRepeated(): boolean {
    return this.coded.isShowable && this.coded.refreshedSlots !== 0;
  }

  /** As they are known by now: a hidden one may have been shown since the frame was decoded. */
  nameReferences(): BlockTables['references'] {
    const times = new Map(this.references.map(({ poc, frame, isStandIn }) => [poc, isStandIn ? -1 : frame.timestamp]));
    return Array.from(times, ([poc, timestamp]) => ({ poc, timestamp }));
  }

  /** A picture owns its arrays, which its receiver may transfer. */
  giveRecords(picture: PendingPicture, references: BlockTables['references'], wanted: Wanted): void {
    const { tables, trace } = this;
    const own = <Records extends object>(records: Records): Records =>
      this.mayBeRepeated ? withCopiedArrays(records) : records;
    if (tables && wanted.blocks) {
      const { residual, ...rows } = tables;
      picture.tables = { ...own(rows), references, ...(residual && { residual: own(residual) }) };
    }
    if (trace && wanted.trace) picture.trace = own(trace);
    if (!this.mayBeRepeated) this.tables = this.trace = undefined;
  }
}

function withCopiedArrays<Records extends object>(records: Records): Records {
  const entries = Object.entries(records).map(([name, value]) => [
    name,
    ArrayBuffer.isView(value) ? (value as Uint8Array).slice() : value,
  ]);
  return Object.fromEntries(entries) as Records;
}
