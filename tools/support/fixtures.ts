import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { openMedia } from '../../src/demux/open-media.js';

/** The length of a picture in the fixtures, in microseconds. */
export const FRAME = 40_000;

export const fixturePath = (name) => fileURLToPath(new URL(`../../test/fixtures/${name}`, import.meta.url));
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));
export const expected = JSON.parse(readFileSync(fixturePath('expected.json'), 'utf8'));
export const expectedAvc = JSON.parse(readFileSync(fixturePath('avc/expected.json'), 'utf8'));

export const join = (...pieces) => new Uint8Array(Buffer.concat(pieces));
export const range = (start, end) => Array.from({ length: end - start }, (_, at) => start + at);

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The times of the chunks that are shown, in display order, in pictures. */
export const shownFrames = (chunks) =>
  chunks
    .filter(({ timestamp }) => timestamp >= 0)
    .map(({ timestamp }) => timestamp / FRAME)
    .toSorted((a, b) => a - b);

export async function withMedia(source, use, options?) {
  const media = await openMedia(source, options);
  try {
    return await use(media);
  } finally {
    media.close();
  }
}

export const chunksOf = (source, options?) => withMedia(source, ({ video }) => collect(video.chunks(options)));

export function streamOf(bytes, pieceSize = 1000) {
  let at = 0;
  return new ReadableStream({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.slice(at, (at += pieceSize))) : controller.close(),
  });
}

/** Seeded whole numbers below a limit. */
export function seededRandom(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}
