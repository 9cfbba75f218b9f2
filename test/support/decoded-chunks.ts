import { MvVideoDecoder } from '../../src/decoder/decoder.js';

/** Feeds chunks to a decoder, and gives what comes out. */
export async function decoded(chunks, { config = {}, optionsOf = () => ({}) } = {}) {
  const [pictures, warnings] = [[], []];
  const decoder = new MvVideoDecoder({
    output(picture) {
      const samples = Buffer.alloc(picture.allocationSize());
      picture.copyTo(samples);
      pictures.push({ ...picture.info, samples, blocks: picture.blocks, trace: picture.trace });
      picture.close();
    },
    error() {},
    warning: ({ message }) => warnings.push(message),
  });
  decoder.configure({ ...chunks[0].config, threads: 1, ...config });
  for (const [at, chunk] of chunks.entries()) decoder.decode(chunk, optionsOf(at));
  await decoder.flush();
  decoder.close();
  return { pictures, warnings };
}

export const samplesOf = ({ pictures }) => pictures.map(({ samples }) => samples.toString('base64'));
