// The headers of the experimental extension (docs/extension.md, "Headers").

import { BANDWIDTH_RULES } from '../../codecs/hevc/syntax/bandwidth-promise.js';
import { DirectResidual, EXTENSION_BITS, VERSION_2_ELEMENTS } from '../../codecs/hevc/syntax/extension.js';
import type { Version2Element } from '../../codecs/hevc/syntax/extension.js';
import type { CodingTools } from '../coding-tools.js';
import type { BitWriter } from './bit-writer.js';

// By the values of their syntax elements.
const CANDIDATE_SETS = [null, 'reduced', 'full', 'five'];
const IMPLICIT_METHODS = [null, 'median', 'template', 'both'];
const MV_MODES = ['block', 'depth', 'slice', 'skip'];
const DIRECT_METHODS = [null, 'copy', 'enhanced', 'acceleration', 'pixel'];
const MERGE_METHODS = ['standard', 'median', 'zero'];
const DIRECT_B_METHODS = [null, 'copy', 'pixel'];
const QP_RESTARTS = ['row', 'none', 'segment'];
const HYPOTHESES = [null, 'coded', 'spatial'];

function version2Values(tools: CodingTools): Record<Version2Element, number> {
  const rounds = tools.bandwidth === 'decoder-round';
  const [bi, uni] = rounds ? [tools.bandwidthSize, tools.bandwidthUniSize] : [];
  return {
    merge_idc: MERGE_METHODS.indexOf(tools.merge),
    below_left_off_flag: Number(tools.belowLeft === 'off'),
    direct_b_idc: DIRECT_B_METHODS.indexOf(tools.directB),
    direct_hypotheses_idc: HYPOTHESES.indexOf(tools.directHypotheses),
    direct_runs_flag: Number(tools.directRuns),
    direct_strong_deblock_flag: Number(tools.directDeblock === 'strong'),
    qp_restart_idc: QP_RESTARTS.indexOf(tools.qpRestart),
    small_bi_flag: Number(tools.smallBi === 'on'),
    chroma_uni_list: tools.chromaList,
    chroma_uni_merged_flag: Number(tools.chromaUni === 'merged'),
    round_rule_idc: rounds ? BANDWIDTH_RULES.indexOf(tools.bandwidthRule) : 0,
    round_bi_width: bi?.width ?? 0,
    round_bi_height: bi?.height ?? 0,
    round_uni_width: uni?.width ?? 0,
    round_uni_height: uni?.height ?? 0,
  };
}

/** Writes the lowest version that has the tools, so that as many releases as possible decode the stream. */
function writeVersion(writer: BitWriter, tools: CodingTools): void {
  const values = version2Values(tools);
  const isVersion2 = tools.mvCandidates === 'five' || Object.values(values).some((value) => value !== 0);
  writer.u(isVersion2 ? 2 : 1, 8);
  if (isVersion2) for (const { name, bits } of VERSION_2_ELEMENTS) writer.u(values[name], bits);
}

/** The SPS of an experimental stream, from sps_extension_present_flag up to the trailing bits. */
export function writeSpsExtension(writer: BitWriter, tools: CodingTools, isFields: boolean): void {
  writer.flag(true);
  writer.u(EXTENSION_BITS, 8);
  writeVersion(writer, tools);
  writer.u(CANDIDATE_SETS.indexOf(tools.mvCandidates), 2);
  writer.u(IMPLICIT_METHODS.indexOf(tools.mvImplicit), 2);
  if (tools.mvImplicit) writer.u(MV_MODES.indexOf(tools.mvMode), 2);
  writer.u(DIRECT_METHODS.indexOf(tools.directP), 3);
  if (tools.directP) writer.flag(isFields);
  if (tools.directP ?? tools.directB) writeResidualRule(writer, tools.directResidual);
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
