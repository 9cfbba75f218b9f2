// The values of the extension's syntax elements (docs/extension.md). The host compiles this file too.

/** mv_candidates_idc */
export enum CandidateSet {
  Standard,
  Reduced,
  Full,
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

/** direct_submode */
export enum Submode {
  Spatial,
  Projected,
  Blended,
}

/** The template's strips are this thick, and its search reads this many samples around them. */
export const TEMPLATE_THICKNESS: i32 = 4;
export const TEMPLATE_MARGIN: i32 = 5;

/** The motion field has one entry for each 4x4 luma samples. */
export const FIELD_ENTRY_BYTES: i32 = 8;
