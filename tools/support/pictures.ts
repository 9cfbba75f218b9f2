import { createHash } from 'node:crypto';
import { readPictures } from '../../src/entries/codec.js';

export const md5 = (...pieces) => pieces.reduce((hash, piece) => hash.update(piece), createHash('md5')).digest('hex');

/** Every picture's samples, as `mv-video decode` writes them, with its description. */
export async function decodeAll(source, options = {}, limit = Infinity) {
  const pictures = [];
  for await (const picture of readPictures(source, { threads: 1, ...options })) {
    const samples = new Uint8Array(picture.allocationSize());
    picture.copyTo(samples);
    picture.close();
    if (pictures.push({ ...picture.info, samples, blocks: picture.blocks }) === limit) break;
  }
  return pictures;
}

export const md5Of = (pictures) => md5(...pictures.map(({ samples }) => samples));
