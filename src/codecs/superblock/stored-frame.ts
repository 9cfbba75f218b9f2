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
  /** Until its own work ends: a frame that it has pushed out of the last slot. Nothing can show that one afterwards. */
  replaced: StoredFrame<Coded> | undefined;
  /** Holds the rows of `tables`, once a picture has the first ones. */
  #keptRows: Int32Array<ArrayBuffer> | undefined;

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
      picture.tables = {
        ...(this.#keptRows ? own(rows) : rows),
        references,
        ...(residual && { residual: own(residual) }),
      };
      if (this.mayBeRepeated && !this.#keptRows) this.tables = this.#keepRows(tables);
    }
    if (trace && wanted.trace) picture.trace = own(trace);
    if (!this.mayBeRepeated) this.tables = this.trace = undefined;
  }

  /** Nearly every frame of VP9 may be shown again, and few are. So the copy takes no new memory if it can help it. */
  #keepRows(tables: FrameTables): FrameTables {
    const arrays = Object.entries(tables).filter(
      (entry): entry is [string, Int32Array<ArrayBuffer>] => entry[1] instanceof Int32Array,
    );
    const words = arrays.reduce((sum, [, { length }]) => sum + length, 0);
    const spare = this.replaced && this.replaced.#keptRows;
    const room = (this.#keptRows = spare && spare.length >= words ? spare : new Int32Array(words + (words >> 1)));
    let end = 0;
    const kept = arrays.map(([name, array]) => {
      room.set(array, end);
      return [name, room.subarray(end, (end += array.length))];
    });
    return Object.assign({ ...tables }, Object.fromEntries(kept));
  }
}

function withCopiedArrays<Records extends object>(records: Records): Records {
  const entries = Object.entries(records).map(([name, value]) => [
    name,
    ArrayBuffer.isView(value) ? (value as Uint8Array).slice() : value,
  ]);
  return Object.fromEntries(entries) as Records;
}
