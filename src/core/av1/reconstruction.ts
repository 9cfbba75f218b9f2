// Predicts the blocks of a superblock, and adds their residuals.

export function initReconstructionTables(): void {}

/** `Thread.tile` is set, and the records from `_first` up to `_end` are those of one superblock. */
export function reconstructSuperblock(_first: usize, _end: usize): void {}
