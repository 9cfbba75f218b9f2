// The values of the extension's syntax elements (docs/extension.md). The host compiles this file too.

/** merge_idc */
export enum MergeMethod {
  Standard,
  Median,
  Zero,
}

/** mv_candidates_idc */
export enum CandidateSet {
  Standard,
  Reduced,
  Full,
  Five,
}

/** mv_implicit_idc */
export enum Implicit {
  Off,
  Median,
  Template,
  Both,
}

/** mv_mode_idc */
export enum MvMode {
  Block,
  Depth,
  Slice,
  Skip,
}

/** direct_p_idc */
export enum DirectMethod {
  Off,
  Copy,
  Enhanced,
  Acceleration,
  Pixel,
}

/** direct_b_idc */
export enum DirectBMethod {
  Off,
  Copy,
  Pixel,
}

/** direct_hypotheses_idc */
export enum Hypothesis {
  Off,
  Coded,
  Spatial,
}

/** direct_submode in a P slice */
export enum Submode {
  Spatial,
  Projected,
  Blended,
}

/** direct_submode in a B slice */
export enum Direction {
  Both,
  Forward,
  Backward,
}

/** The largest direct_run_length. */
export const LONGEST_RUN: i32 = 255;

/** qp_restart_idc */
export enum QpRestartRule {
  Row,
  None,
  Segment,
}

/** round_rule_idc and bandwidth_rule_idc */
export enum BandwidthRule {
  BothFractional,
  AnyFractional,
  All,
}

/** The template's strips are this thick, and its search reads this many samples around them. */
export const TEMPLATE_THICKNESS: i32 = 4;
export const TEMPLATE_MARGIN: i32 = 5;

/** The motion field has one entry for each 4x4 luma samples. */
export const FIELD_ENTRY_BYTES: i32 = 8;
