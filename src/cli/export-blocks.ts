// Writes the block data of one file, in any format.

import { closeSync, fchmodSync, openSync, renameSync } from 'node:fs';
import { nextTask } from '../base/tasks.js';
import type { BlockTables } from '../blocks/block-tables.js';
import type { Call } from './arguments.js';
import type { Export } from './block-outputs.js';
import { standardOutput } from './output.js';
import { forEachPicture } from './pictures.js';
import type { Watcher } from './pictures.js';
import { attemptWrite, placeOf, statOf, writeAll } from './staged-file.js';

export interface ExportTask extends Export {
  /** A free name beside the output. Whoever gives the task removes what is left under that name. */
  temporary: string;
}

interface Destination {
  /** Whether bytes that were written can be taken back. */
  readonly isFile: boolean;
  /** Resolves once the bytes may be reused. */
  write(bytes: Uint8Array): Promise<void>;
  commit?(): void;
  close?(): void;
}

/** A piece is good until the next call. */
interface Format {
  add(tables: BlockTables): Uint8Array | undefined;
  rest?(): Iterable<Uint8Array>;
  close?(): void;
}

/** A file appears only if all went well, or with `--keep-damaged`. A pipe gets all that could be read. */
export async function exportBlocks(call: Call, task: ExportTask, watcher: Watcher): Promise<void> {
  const { file, output, temporary } = task;
  const format = await (call.format === 'npz' ? arrayFormat(call, temporary, watcher) : textFormat(call));
  const destination = destinationOf(task);
  let count = 0;
  let isWriting = false;
  const finish = async (): Promise<void> => {
    for (const piece of format.rest?.() ?? []) await destination.write(piece);
    destination.commit?.();
  };
  try {
    await forEachPicture(
      { ...call, file },
      async ({ blocks }) => {
        isWriting = true;
        const piece = blocks && attemptWrite(output, () => format.add(blocks.tables));
        if (piece) await destination.write(piece);
        isWriting = false;
        count++;
      },
      watcher,
    ).catch(async (error: unknown) => {
      if (count > 0 && !isWriting && (call.keepsDamaged || !destination.isFile)) await finish();
      else if (count > 0 && !isWriting)
        watcher.tell(`${output} is not written. --keep-damaged writes what can be read.`);
      throw error;
    });
    await finish();
  } finally {
    format.close?.();
    destination.close?.();
  }
}

async function textFormat(call: Call): Promise<Format> {
  const { ascii, TextWriter } = await import('../blocks/text-writer.js');
  const { CSV_HEADER, writeCsvRows } = await import('../blocks/csv.js');
  const { writeJsonLine } = await import('../blocks/ndjson.js');
  const writer = new TextWriter();
  if (call.format === 'csv') {
    writer.reserve(CSV_HEADER.length);
    writer.text(ascii(CSV_HEADER));
  }
  return {
    add(tables) {
      (call.format === 'csv' ? writeCsvRows : writeJsonLine)(writer, tables);
      return writer.take();
    },
  };
}

async function arrayFormat({ grid }: Call, scratchPath: string, { tell }: Watcher): Promise<Format> {
  const writer = new (await import('./npz.js')).NpzWriter(scratchPath, grid);
  let hasResized = false;
  return {
    add(tables) {
      if (!writer.add(tables) || hasResized) return undefined;
      hasResized = true;
      tell(`warning: The size changes at picture ${tables.index}; the arrays are padded to the largest.`);
      return undefined;
    },
    rest: () => writer.pieces(),
    close: () => writer.close(),
  };
}

/** Whether an output is written where it is, as a pipe or a device must be. */
export function isWrittenInPlace(output: string): boolean {
  const existing = output === '-' ? undefined : statOf(output);
  return output === '-' || (existing !== undefined && !existing.isFile() && !existing.isDirectory());
}

function destinationOf({ output, temporary }: ExportTask): Destination {
  if (output === '-') {
    const stream = standardOutput();
    return { isFile: false, write: (bytes) => stream.write(bytes) };
  }
  const path = isWrittenInPlace(output) ? undefined : placeOf(output);
  let descriptor: number | undefined;
  const open = (): number => (descriptor ??= path ? openSync(temporary, 'wx') : openSync(output, 'w'));
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    isFile: path !== undefined,
    async write(bytes) {
      attemptWrite(output, () => writeAll(open(), bytes));
      // Lets a signal in.
      await nextTask();
    },
    commit() {
      if (!path) return;
      attemptWrite(output, () => {
        const replaced = statOf(path);
        if (replaced) fchmodSync(open(), replaced.mode);
        close();
        renameSync(temporary, path);
      });
    },
    close,
  };
}
