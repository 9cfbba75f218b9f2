import { createHash } from 'node:crypto';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { collect, fixturePath, withMedia } from './fixtures.js';
import type { MvVideoDecoderConfig, MvVideoError, Picture, VideoChunk } from '../../src/entries/codec.js';

export const chunksOf = (name: string): Promise<VideoChunk[]> =>
  withMedia(fixturePath(name), ({ video }) => collect(video.chunks()));

export function md5Of(pictures: Picture[]): string {
  const hash = createHash('md5');
  for (const { planes } of pictures) for (const { data } of planes) hash.update(data);
  return hash.digest('hex');
}

interface Reports {
  pictures: Picture[];
  errors: MvVideoError[];
  warnings: MvVideoError[];
}

/** A decoder that notes what it reports. */
export function recordingDecoder(): Reports & { decoder: MvVideoDecoder } {
  const seen: Reports = { pictures: [], errors: [], warnings: [] };
  const decoder = new MvVideoDecoder({
    output: (picture) => seen.pictures.push(picture),
    error: (error) => seen.errors.push(error),
    warning: (warning) => seen.warnings.push(warning),
  });
  return { decoder, ...seen };
}

export async function decodeAll(
  decoder: MvVideoDecoder,
  chunks: VideoChunk[],
  config: Partial<MvVideoDecoderConfig> = {},
): Promise<void> {
  for (const chunk of chunks) {
    if (chunk.config) decoder.configure({ ...chunk.config, ...config });
    decoder.decode(chunk);
  }
  await decoder.flush();
}
