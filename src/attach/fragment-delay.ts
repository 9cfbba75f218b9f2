import { topLevelBoxes } from '../demux/mp4/boxes.js';
import type { BoxHeader } from '../demux/mp4/boxes.js';
import { listFragment } from '../demux/mp4/fragment.js';
import { parseMovie } from '../demux/mp4/movie.js';
import { ByteStream } from '../demux/sources/byte-stream.js';
import { FileWindow } from '../demux/sources/byte-window.js';
import { openSource } from '../demux/sources/open-source.js';

/**
 * How much later than its own clock says Chromium plays an MP4 file, in microseconds. Where fragments show a picture
 * before its decoding time, as is usual in CMAF, its demuxer delays all pictures until none does.
 */
export async function fragmentDelayOf(file: string | Blob, credentials: RequestCredentials): Promise<number> {
  const source = await openSource(file, { credentials }, new AbortController().signal);
  try {
    if (source instanceof ByteStream) return 0;
    const bytes = new FileWindow(source);
    const bodyOf = ({ bodyStart, end }: BoxHeader): Promise<Uint8Array> => bytes.read(bodyStart, end);
    let moov: BoxHeader | undefined;
    for await (const box of topLevelBoxes(bytes, 0)) {
      if (box.type === 'mdat') break;
      if (box.type === 'moov') moov = box;
      if (box.type !== 'moof' || !moov) continue;
      const movie = parseMovie(await bodyOf(moov), { isForPlayback: false, warn() {} });
      const { video } = movie;
      const samples = listFragment(await bodyOf(box), box.start, movie, { video: 0, sound: 0 })?.video.samples;
      if (!video || !samples) break;
      return samples.reduce(
        (most, { timestamp, decodeTicks = 0 }) => Math.max(most, video.timeOf(decodeTicks) - timestamp),
        0,
      );
    }
    return 0;
  } finally {
    source.close();
  }
}
