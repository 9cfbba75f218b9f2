// An MP4 file of the made-up codec: 30 pictures of 4 by 2 squares, with a key picture every 10.
import { writeFrame } from './made-up-codec.js';
import { box, writeMp4 } from './mp4-writer.js';

export const greysOf = (index) => Array.from({ length: 8 }, (_, square) => 20 * square + 3 * index);
export const qpOf = (index) => 100 + 5 * index;

const samples = Array.from({ length: 30 }, (_, index) => {
  const isKey = index % 10 === 0;
  return { isKey, time: index, data: writeFrame(isKey, qpOf(index), isKey ? greysOf(index) : Array(8).fill(3)) };
});

export const TILES_MP4 = writeMp4([{ type: 'tile', record: box('tilC', Uint8Array.of(4, 2)), samples }], {
  size: [64, 32],
});
