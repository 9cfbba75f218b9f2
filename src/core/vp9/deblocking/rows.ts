// 8.8

export function initDeblockingTables(): void {}

/** Filters a row of superblocks. All but the last 8 lines of each plane are then final. */
export function deblockRow(_row: i32): void {}
