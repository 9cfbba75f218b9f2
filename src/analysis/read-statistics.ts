import { statisticsOf } from '../blocks/statistics.js';
import type { PictureStatistics } from '../blocks/statistics.js';
import { readBlocks } from '../decoder/read-blocks.js';
import type { ReadBlocksOptions } from '../decoder/read-blocks.js';
import type { MediaInput } from '../demux/types.js';

/** Sums up how each picture of a source's first video track was coded, in display order. It reads as `readBlocks` does. */
export async function* readStatistics(
  source: MediaInput,
  options: Omit<ReadBlocksOptions, 'residual'> = {},
): AsyncGenerator<PictureStatistics, void> {
  for await (const { tables } of readBlocks(source, options)) yield statisticsOf(tables);
}
