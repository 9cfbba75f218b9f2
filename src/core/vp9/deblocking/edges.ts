import { Block } from '../records';

/** For every block, in decoding order within its tile. Tiles may do this at the same time. */
export function noteEdges(_block: Block): void {}
