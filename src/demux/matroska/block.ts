// Blocks and their lacing (RFC 9559, 10).

import { viewOf } from '../../base/bytes.js';
import { ID, Master, readVint } from './ebml.js';

export interface BlockContent {
  trackNumber: number;
  /** After the cluster's time. */
  ticks: number;
  durationTicks: number | undefined;
  isKey: boolean;
  frames: Uint8Array[];
}

const GROUP = { block: 0xa1, duration: 0x9b, reference: 0xfb };
const KEY_FLAG = 0x80;
const [NO_LACING, XIPH_LACING, FIXED_LACING] = [0, 1, 2];

/** `body` is that of a SimpleBlock or a BlockGroup. Gives nothing if it is damaged. */
export function readBlock(id: number, body: Uint8Array): BlockContent | undefined {
  const group = id === ID.blockGroup ? new Master(body) : undefined;
  const block = group ? group.bytes(GROUP.block) : body;
  const track = block && readVint(block, 0);
  if (!block || !track || block.length < track.length + 3 || group?.isWhole === false) return undefined;
  const flags = block[track.length + 2];
  const frames = unlace(block.subarray(track.length + 3), (flags >> 1) & 3);
  return (
    frames && {
      trackNumber: track.value,
      ticks: viewOf(block).getInt16(track.length),
      durationTicks: group?.unsigned(GROUP.duration),
      isKey: group ? !group.bytes(GROUP.reference) : (flags & KEY_FLAG) !== 0,
      frames,
    }
  );
}

function unlace(data: Uint8Array, lacing: number): Uint8Array[] | undefined {
  if (lacing === NO_LACING) return [data];
  if (data.length === 0) return undefined;
  const count = data[0] + 1;
  const sizes: number[] = [];
  let at = 1;
  while (sizes.length < count - 1) {
    if (lacing === FIXED_LACING) sizes.push((data.length - 1) / count);
    else if (lacing === XIPH_LACING) {
      let size = 0;
      do size += data[at];
      while (data[at++] === 255);
      sizes.push(size);
    } else {
      const coded = readVint(data, at);
      if (!coded) return undefined;
      at += coded.length;
      // All but the first are differences, with a bias.
      const previous = sizes.at(-1);
      sizes.push(previous === undefined ? coded.value : previous + coded.value - (2 ** (7 * coded.length - 1) - 1));
    }
  }
  sizes.push(sizes.reduce((left, size) => left - size, data.length - at));
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) return undefined;
  return sizes.map((size) => data.subarray(at, (at += size)));
}
