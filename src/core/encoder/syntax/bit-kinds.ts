// Counts the written bits by kind of syntax. A bin belongs to the kind that was started last.

import { encoding } from '../state';
import { BitKind } from '../structures';
import { bitPosition } from './arithmetic-coder';
import { writes } from './bins';

class Run {
  static kind: BitKind = BitKind.Other;
  static start: f64 = 0;
}

// @inline
export function startKind<W>(kind: BitKind): void {
  if (writes<W>()) endRun(kind);
}

function endRun(next: BitKind): void {
  const position = bitPosition();
  const sum = encoding().bitsByKind + 8 * Run.kind;
  if (Run.kind != BitKind.Other) store<f64>(sum, load<f64>(sum) + position - Run.start);
  Run.kind = next;
  Run.start = position;
}

export function forgetBitsByKind(): void {
  memory.fill(encoding().bitsByKind, 0, 8 * BitKind.Other);
}
