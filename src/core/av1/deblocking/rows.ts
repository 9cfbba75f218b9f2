// 7.14

export function initDeblockingTables(): void {}

/** Filters the edges of 64 luma lines, and their chroma. All but the last 8 of those lines are then deblocked. */
export function deblockRow(_row: i32): void {}
