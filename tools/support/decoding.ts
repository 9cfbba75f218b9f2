import { createHash } from 'node:crypto';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { collect, fixturePath, withMedia } from './fixtures.js';

export const chunksOf = (name) => withMedia(fixturePath(name), ({ video }) => collect(video.chunks()));

export function md5Of(pictures) {
  const hash = createHash('md5');
  for (const { planes } of pictures) for (const { data } of planes) hash.update(data);
  return hash.digest('hex');
}

/** A decoder that notes what it reports. */
export function recordingDecoder() {
  const seen = { pictures: [], errors: [], warnings: [] };
  const decoder = new MvVideoDecoder({
    output: (picture) => seen.pictures.push(picture),
    error: (error) => seen.errors.push(error),
    warning: (warning) => seen.warnings.push(warning),
  });
  return { decoder, ...seen };
}

export async function decodeAll(decoder, chunks, config = {}) {
  for (const chunk of chunks) {
    if (chunk.config) decoder.configure({ ...chunk.config, ...config });
    decoder.decode(chunk);
  }
  await decoder.flush();
}
