// 7.3.8.8, 7.3.8.10 and 7.3.8.14: writes the transform tree and its units.

import { Context } from '../../hevc/contexts';
import { Qp } from '../../hevc/qp-prediction';
import { job } from '../../hevc/state';
import { CBF_CB, CBF_CR, SplitRule, splitRule } from '../../hevc/transform-tree';
import { counts } from '../state';
import { Block, blockAfter, firstBlockOf, Node, sharesChroma, treeOf, Unit } from '../units';
import { Counted, putBin, putBypass, putExpGolomb, writes, Writing } from './bins';
import { putLevels } from './residual-coding';

const QP_DELTA_PREFIX = 5;

export function putTransformTree<W>(unit: Unit): void {
  putNode<W>(unit, treeOf(unit), 0, CBF_CB | CBF_CR);
}

/** Returns the end of the node and its children. */
function putNode<W>(unit: Unit, at: usize, depth: i32, parentCbf: i32): usize {
  const node = changetype<Node>(at);
  const log2Size = node.log2Size;
  if (splitRule(log2Size, depth) == SplitRule.Signalled) {
    putBin<W>(Context.SplitTransformFlag + 5 - log2Size, node.isSplit);
  }
  let cbf = parentCbf;
  if (!sharesChroma(log2Size)) {
    cbf = node.cbfChroma;
    const isStacked = job().chromaFormat == 2 && (!node.isSplit || log2Size == 3);
    for (let flag = CBF_CB; flag <= CBF_CR; flag <<= 2) {
      if (!(parentCbf & flag)) continue;
      putBin<W>(Context.CbfChroma + depth, (cbf & flag) != 0);
      if (isStacked) putBin<W>(Context.CbfChroma + depth, (cbf & (flag << 1)) != 0);
    }
  }

  at += node.bytes;
  if (node.isSplit) {
    for (let child = 0; child < 4; child++) at = putNode<W>(unit, at, depth + 1, cbf);
    return at;
  }
  if (unit.isIntra || depth > 0 || cbf) putBin<W>(Context.CbfLuma + i32(depth == 0), node.cbfLuma);
  if (writes<W>() && Qp.awaitsDelta && (node.cbfLuma || cbf)) writeQp(unit.qp);
  let isChroma = i32(!node.cbfLuma);
  for (let block: Block = firstBlockOf(node); changetype<usize>(block) < at; block = blockAfter(block), isChroma = 1) {
    if (writes<W>()) putLevels<W>(block, isChroma);
    else Counted.bits += block.bits;
  }
  return at;
}

function writeQp(qp: i32): void {
  putQpDelta<Writing>(qp - Qp.luma);
  counts().qpDeltas += i32(qp != Qp.luma);
  Qp.awaitsDelta = false;
  Qp.luma = qp;
}

export function putQpDelta<W>(delta: i32): void {
  const magnitude = abs(delta);
  for (let bin = 0; bin <= magnitude && bin < QP_DELTA_PREFIX; bin++) {
    putBin<W>(Context.CuQpDeltaAbs + i32(bin > 0), bin < magnitude);
  }
  if (magnitude >= QP_DELTA_PREFIX) putExpGolomb<W>(magnitude - QP_DELTA_PREFIX, 0);
  if (delta) putBypass<W>(u32(delta < 0), 1);
}
