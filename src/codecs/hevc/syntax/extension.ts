// The headers of the experimental extension (docs/extension.md, "Headers").

import { DirectMethod, Implicit, MvMode } from '../../../core/extension/methods.js';
import { EXTENSION_PROFILE_IDC } from '../codec-string.js';
import type { CandidateSet } from '../../../core/extension/methods.js';
import { MvVideoError } from '../../../base/errors.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

const LATEST_VERSION = 2;
/** From sps_range_extension_flag to sps_extension_4bits. */
export const EXTENSION_BITS = 1;
const MAX_DEPTH = 10;

/** direct_residual_idc */
export enum DirectResidual {
  Always,
  Never,
  BelowQp,
}

/** What follows the version number in version 2: each element, with its largest value. 0 is as in version 1. */
export const VERSION_2_LIMITS = {
  merge_idc: 2,
  below_left_off_flag: 1,
  direct_b_idc: 2,
  direct_hypotheses_idc: 2,
  direct_runs_flag: 1,
  direct_strong_deblock_flag: 1,
  qp_restart_idc: 2,
  small_bi_flag: 1,
  chroma_uni_list: 1,
  chroma_uni_merged_flag: 1,
  round_rule_idc: 2,
  round_bi_width: 64,
  round_bi_height: 64,
  round_uni_width: 64,
  round_uni_height: 64,
};

export type Version2Element = keyof typeof VERSION_2_LIMITS;

/** In order. Each has as many bits as its largest value. */
export const VERSION_2_ELEMENTS = Object.entries(VERSION_2_LIMITS).map(([name, max]) => ({
  name: name as Version2Element,
  bits: 32 - Math.clz32(max),
  max,
}));

/** What the extension adds to the SPS. */
export interface Extension extends Record<Version2Element, number> {
  /** 0 in a standard stream. */
  lab_extension_version: number;
  mv_candidates_idc: CandidateSet;
  mv_implicit_idc: Implicit;
  mv_mode_idc: MvMode;
  direct_p_idc: DirectMethod;
  direct_fields_flag: boolean;
  /** Direct units may have a residual in slices whose QP is below this. */
  DirectResidualQp: number;
  /** 0 where bi-prediction is as in the standard. */
  ChromaUniWidth: number;
  ChromaUniHeight: number;
}

export const NO_EXTENSION: Extension = {
  ...(Object.fromEntries(VERSION_2_ELEMENTS.map(({ name }) => [name, 0])) as Record<Version2Element, number>),
  lab_extension_version: 0,
  mv_candidates_idc: 0,
  mv_implicit_idc: Implicit.Off,
  mv_mode_idc: MvMode.Block,
  direct_p_idc: DirectMethod.Off,
  direct_fields_flag: false,
  DirectResidualQp: 0,
  ChromaUniWidth: 0,
  ChromaUniHeight: 0,
};

/** Reads the SPS from sps_extension_present_flag on. Throws `unsupported-profile` or `damaged-stream`. */
export function readExtension(reader: BitReader): Extension {
  if (!reader.flag('sps_extension_present_flag') || reader.u('sps_extension_8bits', 8) !== EXTENSION_BITS) {
    throw new MvVideoError(
      'unsupported-profile',
      `The HEVC stream has profile ${EXTENSION_PROFILE_IDC}, but not the experimental extension of mv-video that goes ` +
        'with it. Play it with the program that made it.',
    );
  }
  const extension = { ...NO_EXTENSION, lab_extension_version: readVersion(reader) };
  const isVersion2 = extension.lab_extension_version === 2;
  if (isVersion2) for (const { name, bits, max } of VERSION_2_ELEMENTS) extension[name] = reader.u(name, bits, max);
  extension.mv_candidates_idc = reader.u('mv_candidates_idc', 2, isVersion2 ? 3 : 2);
  extension.mv_implicit_idc = reader.u('mv_implicit_idc', 2);
  if (extension.mv_implicit_idc !== Implicit.Off) extension.mv_mode_idc = reader.u('mv_mode_idc', 2);
  extension.direct_p_idc = reader.u('direct_p_idc', 3, DirectMethod.Pixel);
  if (extension.direct_p_idc !== DirectMethod.Off) extension.direct_fields_flag = reader.flag('direct_fields_flag');
  if (hasDirectUnits(extension)) extension.DirectResidualQp = readResidualLimit(reader);
  if (reader.flag('chroma_uni_flag')) {
    extension.ChromaUniWidth = reader.u('chroma_uni_width_minus1', 6) + 1;
    extension.ChromaUniHeight = reader.u('chroma_uni_height_minus1', 6) + 1;
  }
  return extension;
}

function readVersion(reader: BitReader): number {
  const version = reader.u('lab_extension_version', 8);
  if (version >= 1 && version <= LATEST_VERSION) return version;
  throw new MvVideoError(
    'unsupported-profile',
    `The stream uses version ${version} of mv-video's experimental extension, and this release decodes only ` +
      `versions 1 to ${LATEST_VERSION}. Update mv-video, or encode the stream again with this release.`,
  );
}

function readResidualLimit(reader: BitReader): number {
  const rule: DirectResidual = reader.u('direct_residual_idc', 2, DirectResidual.BelowQp);
  if (rule === DirectResidual.BelowQp) return reader.u('direct_residual_qp', 6, 51);
  return rule === DirectResidual.Always ? 128 : -128;
}

export function hasDirectUnits({ direct_p_idc, direct_b_idc }: Extension): boolean {
  return direct_p_idc !== DirectMethod.Off || direct_b_idc !== 0;
}

/**
 * Whether the stream's block data cannot be had without its samples. That is so only with template matching: direct
 * units that carry samples take their motion from other motion alone.
 */
export function needsSamplesToParse({ mv_implicit_idc }: Extension): boolean {
  return mv_implicit_idc >= Implicit.Template;
}

/** Whether P and B slice headers have slice_mv_implicit_flag. */
export function hasSliceFlag({ mv_mode_idc }: Extension): boolean {
  return mv_mode_idc === MvMode.Slice;
}

interface ParameterSetLimits {
  sps: Extension & { BitDepthY: number; BitDepthC: number; long_term_ref_pics_present_flag: boolean };
  weighted_pred_flag: boolean;
  weighted_bipred_flag: boolean;
}

/** Throws `damaged-stream` if a PPS or its SPS has what the extension's profile leaves out. */
export function checkExtensionLimits({ sps, weighted_pred_flag, weighted_bipred_flag }: ParameterSetLimits): void {
  if (sps.lab_extension_version === 0) return;
  const refuse = (feature: string): never => {
    throw damaged(`the experimental profile does not allow ${feature}`);
  };
  if (Math.max(sps.BitDepthY, sps.BitDepthC) > MAX_DEPTH) refuse(`more than ${MAX_DEPTH} bits a sample`);
  if (sps.long_term_ref_pics_present_flag) refuse('long-term reference pictures');
  if (weighted_pred_flag || weighted_bipred_flag) refuse('weighted prediction');
}
