// 7.18.3

/** Follows the progress of its source. */
export function applyGrain(_grainJob: usize): void {}
