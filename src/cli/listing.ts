// Writes something of each picture of a range, as text or as one JSON document, as it is read.

import type { ReadBlocksOptions } from '../decoder/read-blocks.js';
import type { MediaInput } from '../demux/types.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { standardOutput } from './output.js';
import { ExitStatus, printable, UsageError, Warnings } from './report.js';

export async function listPictures<Item extends { index: number }>(
  { file, frames: { start, end }, json, opening, threads }: Call,
  read: (source: MediaInput, options: ReadBlocksOptions) => AsyncIterable<Item>,
  linesOf: (item: Item, isFirst: boolean) => string[],
): Promise<ExitStatus> {
  const warnings = new Warnings();
  const output = standardOutput();
  const from = start > 0 ? { index: start } : undefined;
  const options = { ...opening, threads, from, warning: warnings.add, stalled: warnings.stalled };
  let count = 0;
  try {
    for await (const item of read(await inputOf(file), options)) {
      const isFirst = count++ === 0;
      if (json) await output.write(`${isFirst ? '{"pictures":[' : ','}\n${JSON.stringify(item)}`);
      else await output.write(`${linesOf(item, isFirst).map(printable).join('\n')}\n`);
      if (item.index + 1 >= end) break;
    }
  } finally {
    // A closed output has its own error under way.
    if (json && count > 0 && process.stdout.writable) await output.write('\n]}\n');
  }
  if (warnings.firstDamage) return ExitStatus.BadInput;
  if (count === 0 && start > 0) throw new UsageError(`--frames starts at ${start}, but the video ends before that.`);
  if (count === 0) throw new Error('The video has no picture that can be read.');
  return ExitStatus.Success;
}
