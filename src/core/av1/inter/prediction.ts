// 7.11.3

import { Block } from '../records';

export function initInterTables(): void {}

/** Writes the prediction of all planes into `Job.target`. An inter-intra block gets its blend. */
export function predictInter(_block: Block): void {}
