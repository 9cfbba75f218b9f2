import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { openMedia } from '../../src/demux/open-media.js';
import type { Media, MediaInput, OpenOptions, ReadOptions, VideoChunk } from '../../src/entries/codec.js';

/** The length of a picture in the fixtures, in microseconds. */
export const FRAME = 40_000;

/** By file name, what ffmpeg decodes. */
export type Expectations = Record<string, { frames: number; md5: string }>;

export const fixturePath = (name: string): string =>
  fileURLToPath(new URL(`../../test/fixtures/${name}`, import.meta.url));
export const fixture = (name: string): Uint8Array<ArrayBuffer> => new Uint8Array(readFileSync(fixturePath(name)));
export const expected: Expectations = JSON.parse(readFileSync(fixturePath('expected.json'), 'utf8'));
export const expectedAvc: Expectations = JSON.parse(readFileSync(fixturePath('avc/expected.json'), 'utf8'));

/** By the name of a file in the codec's folder, what its reference decoder gives. */
export const expectedOf = (codec: 'av1' | 'vp9'): Expectations =>
  JSON.parse(readFileSync(fixturePath(`${codec}/expected.json`), 'utf8'));

export const join = (...pieces: Uint8Array[]): Uint8Array<ArrayBuffer> => new Uint8Array(Buffer.concat(pieces));
export const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, at) => start + at);

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The times of the chunks that are shown, in display order, in pictures. */
export const shownFrames = (chunks: VideoChunk[]): number[] =>
  chunks
    .filter(({ timestamp }) => timestamp >= 0)
    .map(({ timestamp }) => timestamp / FRAME)
    .toSorted((a, b) => a - b);

export async function withMedia<T>(
  source: MediaInput,
  use: (media: Media) => T | Promise<T>,
  options?: OpenOptions,
): Promise<T> {
  const media = await openMedia(source, options);
  try {
    return await use(media);
  } finally {
    media.close();
  }
}

export const chunksOf = (source: MediaInput, options?: ReadOptions): Promise<VideoChunk[]> =>
  withMedia(source, ({ video }) => collect(video.chunks(options)));

export function streamOf(bytes: Uint8Array, pieceSize = 1000): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.slice(at, (at += pieceSize))) : controller.close(),
  });
}

/** Seeded whole numbers below a limit. */
export function seededRandom(seed: number): (limit: number) => number {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}
