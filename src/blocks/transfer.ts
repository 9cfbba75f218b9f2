import type { BlockTables } from './block-tables.js';

/** The buffers to hand over when block data is posted to another thread, with those of any arrays that go along. */
export function transferablesOf(
  tables: BlockTables | undefined,
  ...others: ArrayBufferView<ArrayBuffer>[]
): ArrayBuffer[] {
  const arrays = [...Object.values(tables ?? {}), ...others].filter(ArrayBuffer.isView);
  return [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))];
}
