// The headers of the experimental extension (docs/extension.md, "Headers").

import { DirectResidual, EXTENSION_BITS, EXTENSION_VERSION } from '../../codecs/hevc/syntax/extension.js';
import type { CodingTools } from '../coding-tools.js';
import type { BitWriter } from './bit-writer.js';

// By the values of their syntax elements.
const CANDIDATE_SETS = [null, 'reduced', 'full'];
const IMPLICIT_METHODS = [null, 'median', 'template', 'both'];
const MV_MODES = ['block', 'depth', 'slice', 'skip'];
const DIRECT_METHODS = [null, 'copy', 'enhanced', 'acceleration', 'pixel'];

/** The SPS of an experimental stream, from sps_extension_present_flag up to the trailing bits. */
export function writeSpsExtension(writer: BitWriter, tools: CodingTools, isFields: boolean): void {
  writer.flag(true);
  writer.u(EXTENSION_BITS, 8);
  writer.u(EXTENSION_VERSION, 8);
  writer.u(CANDIDATE_SETS.indexOf(tools.mvCandidates), 2);
  writer.u(IMPLICIT_METHODS.indexOf(tools.mvImplicit), 2);
  if (tools.mvImplicit) writer.u(MV_MODES.indexOf(tools.mvMode), 2);
  writer.u(DIRECT_METHODS.indexOf(tools.directP), 3);
  if (tools.directP) {
    writer.flag(isFields);
    writeResidualRule(writer, tools.directResidual);
  }
  const isChromaUni = tools.bandwidth === 'chroma-uni';
  writer.flag(isChromaUni);
  if (isChromaUni) {
    writer.u(tools.bandwidthSize.width - 1, 6);
    writer.u(tools.bandwidthSize.height - 1, 6);
  }
}

function writeResidualRule(writer: BitWriter, rule: CodingTools['directResidual']): void {
  if (typeof rule === 'number') {
    writer.u(DirectResidual.BelowQp, 2);
    writer.u(rule, 6);
  } else writer.u(rule === 'always' ? DirectResidual.Always : DirectResidual.Never, 2);
}
