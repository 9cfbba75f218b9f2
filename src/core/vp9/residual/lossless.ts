// 8.7.1.10: the Walsh-Hadamard transform, which only lossless frames have.

import { addWalshHadamard } from '../../superblock/residuals';
import { RESIDUAL_SCRATCH } from '../memory-map';
import { endOf, levelColumn, levelOf, levelRow, levelsOf, Transform } from '../records';
import { Thread } from '../state';

/** Past what the other transforms use, so that it stays 0. */
const VALUES: usize = RESIDUAL_SCRATCH + 12 * 1024;

export function addLosslessResidual(to: usize, stride: usize, transform: Transform, dcStep: i32, acStep: i32): void {
  const columns = Thread.scratch + VALUES;
  for (let at = levelsOf(transform); at < endOf(transform); at += 4) {
    const word = load<i32>(at);
    store<i32>(columns + 16 * levelColumn(word) + 4 * levelRow(word), levelOf(word) * (word & 1023 ? acStep : dcStep));
  }
  addWalshHadamard(to, stride, columns);
}
