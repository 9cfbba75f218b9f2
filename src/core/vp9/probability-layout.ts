// Where each array lies in a set of probabilities. The host compiles this file too.

/** [txSz][plane > 0][is_inter][band][ctx][3]. Band 0 uses only three of its six contexts. */
export const COEF_PROBS: i32 = 0;
export const COEF_PROBS_PER_SIZE: i32 = 2 * 2 * 6 * 6 * 3;
/** [maxTxSize - 1][ctx][3], of which the first maxTxSize are used. */
export const TX_PROBS: i32 = COEF_PROBS + 4 * COEF_PROBS_PER_SIZE;
export const SKIP_PROBS: i32 = TX_PROBS + 3 * 2 * 3;
export const INTER_MODE_PROBS: i32 = SKIP_PROBS + 3;
export const INTERP_FILTER_PROBS: i32 = INTER_MODE_PROBS + 7 * 3;
export const IS_INTER_PROBS: i32 = INTERP_FILTER_PROBS + 4 * 2;
export const COMP_MODE_PROBS: i32 = IS_INTER_PROBS + 4;
export const SINGLE_REF_PROBS: i32 = COMP_MODE_PROBS + 5;
export const COMP_REF_PROBS: i32 = SINGLE_REF_PROBS + 5 * 2;
export const Y_MODE_PROBS: i32 = COMP_REF_PROBS + 5;
export const UV_MODE_PROBS: i32 = Y_MODE_PROBS + 4 * 9;
export const PARTITION_PROBS: i32 = UV_MODE_PROBS + 10 * 9;
/** From here on, an update replaces a probability. Ahead of here it is a difference. */
export const MV_JOINT_PROBS: i32 = PARTITION_PROBS + 16 * 3;
/** The vertical component, and then the horizontal one. */
export const MV_COMPONENT_PROBS: i32 = MV_JOINT_PROBS + 3;

// Within a component.
export const MV_SIGN: i32 = 0;
export const MV_CLASS: i32 = MV_SIGN + 1;
export const MV_CLASS0_BIT: i32 = MV_CLASS + 10;
export const MV_BITS: i32 = MV_CLASS0_BIT + 1;
export const MV_CLASS0_FR: i32 = MV_BITS + 10;
export const MV_FR: i32 = MV_CLASS0_FR + 2 * 3;
export const MV_CLASS0_HP: i32 = MV_FR + 3;
export const MV_HP: i32 = MV_CLASS0_HP + 1;
export const MV_COMPONENT_SIZE: i32 = MV_HP + 1;

export const PROBABILITY_COUNT: i32 = MV_COMPONENT_PROBS + 2 * MV_COMPONENT_SIZE;
