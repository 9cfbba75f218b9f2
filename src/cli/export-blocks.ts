// Writes the block data of one file, in any format.

import { closeSync, fchmodSync, openSync, renameSync } from 'node:fs';
import { nextTask } from '../base/tasks.js';
import type { Picture } from '../picture/picture.js';
import type { Call } from './arguments.js';
import { openFormat } from './block-formats.js';
import type { Export } from './block-outputs.js';
import type { LaterParts, Part } from './later-parts.js';
import { standardOutput } from './output.js';
import { forEachPicture } from './pictures.js';
import type { Watcher } from './pictures.js';
import { attemptWrite, placeOf, statOf, writeAll } from './staged-file.js';

export interface ExportTask extends Export {
  /** A free name beside the output. Whoever gives the task removes what is left under that name. */
  temporary: string;
  /** Set if the task is only a later part of the file. */
  part?: Part;
}

interface Destination {
  /** Whether bytes that were written can be taken back. */
  readonly isFile: boolean;
  /** Resolves once the bytes may be reused. */
  write(bytes: Uint8Array): Promise<void>;
  commit?(): void;
  close?(): void;
}

/**
 * A file appears only if all went well, or with `--keep-damaged`. A pipe gets all that could be read.
 * `later` may spare it the reading of the later pictures.
 */
export async function exportBlocks(call: Call, task: ExportTask, watcher: Watcher, later?: LaterParts): Promise<void> {
  const { file, output, temporary } = task;
  const format = await openFormat(call, temporary, watcher.tell);
  const destination = destinationOf(task);
  /** Whether pictures have been added, and none only in part. */
  let isWhole = false;
  let isDamaged = false;
  const add = async (item: unknown): Promise<void> => {
    isWhole = false;
    for (const piece of attemptWrite(output, () => format.add(item))) await destination.write(piece);
    isWhole = true;
  };
  const take = async ({ blocks, info }: Picture): Promise<'stop' | undefined> => {
    if (!blocks) return undefined;
    await add(format.pack(blocks.tables));
    isDamaged ||= info.damaged;
    if (isDamaged || !later || !(await later.follow(blocks.tables))) return undefined;
    for (const item of later.items()) await add(item).then(nextTask);
    return 'stop';
  };
  const finish = async (): Promise<void> => {
    for (const piece of format.rest?.() ?? []) await destination.write(piece);
    destination.commit?.();
  };
  try {
    await forEachPicture({ ...call, file }, take, watcher).catch(async (error: unknown) => {
      if (isWhole && (call.keepsDamaged || !destination.isFile)) await finish();
      else if (isWhole) watcher.tell(`${output} is not written. --keep-damaged writes what can be read.`);
      throw error;
    });
    await finish();
  } finally {
    format.close?.();
    destination.close?.();
  }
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
