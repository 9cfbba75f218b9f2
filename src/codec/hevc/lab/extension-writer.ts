// Writes what extension.ts reads.

import type { CodingTools } from '../../encoder/coding-tools.js';
import { DirectResidual, LAB_EXTENSION_BITS, LAB_VERSION } from './extension.js';

interface Writer {
  u(value: number, bits: number): void;
}

// By the values of their syntax elements.
const CANDIDATE_SETS = [null, 'reduced', 'full'];
const IMPLICIT_METHODS = [null, 'median', 'template', 'both'];
const MV_MODES = ['block', 'depth', 'slice', 'skip'];
const DIRECT_METHODS = [null, 'copy', 'enhanced', 'acceleration', 'pixel'];

/** The SPS of an experimental stream, from sps_extension_present_flag up to the trailing bits. */
export function writeSpsExtension(writer: Writer, tools: CodingTools): void {
  writer.u(1, 1);
  writer.u(LAB_EXTENSION_BITS, 8);
  writer.u(LAB_VERSION, 8);
  writer.u(CANDIDATE_SETS.indexOf(tools.mvCandidates), 2);
  writer.u(IMPLICIT_METHODS.indexOf(tools.mvImplicit), 2);
  if (tools.mvImplicit) writer.u(MV_MODES.indexOf(tools.mvMode), 2);
  writer.u(DIRECT_METHODS.indexOf(tools.directP), 3);
  if (tools.directP) {
    writer.u(Number(tools.bestFieldFirst), 1);
    writeResidualRule(writer, tools.directResidual);
  }
  const isChromaUni = tools.bandwidth === 'chroma-uni';
  writer.u(Number(isChromaUni), 1);
  if (isChromaUni) {
    writer.u(tools.bandwidthSize.width - 1, 6);
    writer.u(tools.bandwidthSize.height - 1, 6);
  }
}

function writeResidualRule(writer: Writer, rule: CodingTools['directResidual']): void {
  if (typeof rule === 'number') {
    writer.u(DirectResidual.BelowQp, 2);
    writer.u(rule, 6);
  } else writer.u(rule === 'always' ? DirectResidual.Always : DirectResidual.Never, 2);
}

/** What follows five_minus_max_num_merge_cand. It is nothing unless the slice chooses how vectors are predicted. */
export function writeSliceExtension(writer: Writer, tools: CodingTools, isImplicit: boolean): void {
  if (tools.mvImplicit && tools.mvMode === 'slice') writer.u(Number(isImplicit), 1);
}
