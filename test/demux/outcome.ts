import { collect, FRAME, streamOf, withMedia } from '../../tools/support/fixtures.js';
import { md5 } from '../../tools/support/pictures.js';

export const SOURCES = [
  ['a file', (bytes) => bytes],
  ['a stream', (bytes) => streamOf(bytes, 333)],
];

/** Each picture's time, in pictures, and content; the warnings; and the error that ended the reading, if one did. */
export async function outcomeOf(source, options?) {
  const [pictures, warnings] = [[], []];
  const read = async ({ video }) => {
    for await (const { timestamp, data } of video.chunks(options)) pictures.push([timestamp / FRAME, md5(data)]);
  };
  const error = await withMedia(source, read, { warning: ({ message }) => warnings.push(message) }).catch(
    ({ code, message }) => `${code}: ${message}`,
  );
  return { pictures, warnings, error };
}

/** The outcome for a flawless file of these samples. */
export const flawless = (samples) => ({ pictures: samples.map(({ time, data }) => [time, md5(data)]), warnings: [] });

export const after = (count, samples) => samples.map((sample) => ({ ...sample, time: count + sample.time }));

export const soundOf = (source) => withMedia(source, ({ audio }) => collect(audio.chunks()));

/** A copy with `content` written `offset` bytes after the first of a text's occurrences that has `skipped` before it. */
export function patched(bytes, text, offset, content, skipped = 0) {
  const copy = Buffer.from(bytes);
  let at = -1;
  for (let left = skipped; left >= 0; left--) at = copy.indexOf(text, at + 1, 'latin1');
  if (at < 0) throw new Error(`The file lacks ${text}.`);
  copy.set(content, at + offset);
  return new Uint8Array(copy);
}
