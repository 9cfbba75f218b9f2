// 7.15 to 7.17

export function initRestorationTables(): void {}

/** Makes the luma lines from 64 * stripe - 8 up to 64 * stripe + 56 final in `Job.frame`. Stripes come in order. */
export function restoreStripe(_stripe: i32): void {}
