// The formats of `blocks`. Each loads its own code.

import type { BlockTables } from '../blocks/block-tables.js';
import type { Call } from './arguments.js';
import type { PackedArrays } from './npz.js';
import { poolRows, recycleRows } from './row-pool.js';

/** An item or a piece is good until the next call. */
export interface Format<Item = unknown> {
  /** The work on one picture that any thread can do. It uses up the tables' rows, and its result can be serialised. */
  pack(tables: BlockTables): Item;
  /** Takes the pictures in order, and gives the pieces that can be written already. */
  add(item: Item): Uint8Array[];
  rest?(): Iterable<Uint8Array>;
  close?(): void;
}

/** A file may be made at `scratchPath`, and loses that name at once. */
export async function openFormat(call: Call, scratchPath: string, tell: (text: string) => void): Promise<Format> {
  const format: Format = await (call.format === 'npz' ? arrayFormat(call, scratchPath, tell) : textFormat(call));
  poolRows();
  return {
    ...format,
    pack(tables) {
      const item = format.pack(tables);
      recycleRows(tables);
      return item;
    },
  };
}

async function textFormat({ format }: Call): Promise<Format<Uint8Array>> {
  const { TextWriter } = await import('../blocks/text-writer.js');
  const csv = format === 'csv' ? await import('../blocks/csv.js') : undefined;
  const write = csv?.writeCsvRows ?? (await import('../blocks/ndjson.js')).writeJsonLine;
  const writer = new TextWriter();
  const header = csv ? [Buffer.from(csv.CSV_HEADER)] : [];
  return {
    pack(tables) {
      write(writer, tables);
      return writer.take();
    },
    add: (text) => [...header.splice(0), text],
  };
}

async function arrayFormat(
  { grid }: Call,
  scratchPath: string,
  tell: (text: string) => void,
): Promise<Format<PackedArrays>> {
  const writer = new (await import('./npz.js')).NpzWriter(scratchPath, grid);
  let hasResized = false;
  return {
    pack: (tables) => writer.pack(tables),
    add(picture) {
      if (writer.add(picture) && !hasResized) {
        hasResized = true;
        tell(`warning: The size changes at picture ${picture.index}; the arrays are padded to the largest.`);
      }
      return [];
    },
    rest: () => writer.pieces(),
    close: () => writer.close(),
  };
}
