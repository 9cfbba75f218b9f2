import { untilFault } from '../../../src/demux/stops.js';
import { collect, withMedia } from '../../support/fixtures.js';
import { differenceBetween, ReportingDecoder } from '../../support/reporting-decoder.js';

/** Decodes a file in full and parses it alone, here in this process. Tells how the two differ, if they do. */
export async function compareParsing(file: string, threads: number | undefined): Promise<string | undefined> {
  const chunks = await withMedia(file, ({ video }) => collect(untilFault(video.chunks())));
  const [decoder, parser] = [new ReportingDecoder(), new ReportingDecoder()];
  try {
    const full = await decoder.decode(chunks, { threads, isLastResort: true, blocks: true });
    if (full.pictures.length === 0) return `there is no picture to compare (${full.error})`;
    return differenceBetween(full, await parser.decode(chunks, { threads, isLastResort: true, parseOnly: true }));
  } finally {
    decoder.close();
    parser.close();
  }
}
