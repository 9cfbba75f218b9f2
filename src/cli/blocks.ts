import { CSV_HEADER, writeCsvRows } from '../blocks/csv.js';
import { writeJsonLine } from '../blocks/ndjson.js';
import { TextWriter } from '../blocks/text-writer.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { standardOutput } from './output.js';
import { forEachPicture } from './pictures.js';
import { UsageError } from './report.js';

export async function blocks(call: Call): Promise<void> {
  const { start, end } = call.frames;
  const output = standardOutput();
  const writer = new TextWriter();
  const serialise = call.format === 'csv' ? writeCsvRows : writeJsonLine;
  let count = 0;
  // Order counts depend on where decoding starts, so even a late range is decoded from the first picture.
  await forEachPicture(call, async (picture) => {
    if (count++ < start) return true;
    if (call.format === 'csv' && count === start + 1) await output.write(CSV_HEADER);
    serialise(writer, picture.blocks!.tables);
    await output.write(writer.take());
    return count < end;
  });
  if (count <= start && start > 0) {
    throw new UsageError(`--frames starts at ${start}, but the video has only ${counted(count, 'picture')}.`);
  }
}
