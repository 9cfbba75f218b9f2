import { createHash } from 'node:crypto';
import { readPictures } from '../../src/entries/codec.js';
import type { BlockData, MediaInput, PictureInfo, ReadPicturesOptions } from '../../src/entries/codec.js';

export interface DecodedPicture extends PictureInfo {
  samples: Uint8Array;
  blocks?: BlockData;
}

export const md5 = (...pieces: Uint8Array[]): string =>
  pieces.reduce((hash, piece) => hash.update(piece), createHash('md5')).digest('hex');

/** Every picture's samples, as `mv-video decode` writes them, with its description. */
export async function decodeAll(
  source: MediaInput,
  options: ReadPicturesOptions = {},
  limit = Infinity,
): Promise<DecodedPicture[]> {
  const pictures: DecodedPicture[] = [];
  for await (const picture of readPictures(source, { threads: 1, ...options })) {
    const samples = new Uint8Array(picture.allocationSize());
    picture.copyTo(samples);
    picture.close();
    if (pictures.push({ ...picture.info, samples, blocks: picture.blocks }) === limit) break;
  }
  return pictures;
}

export const md5Of = (pictures: DecodedPicture[]): string => md5(...pictures.map(({ samples }) => samples));
