const MEMORY_IMPORT = new TextEncoder().encode('\x03env\x06memory\x02');
const SHARED = 2;

/** Changes a core in place to import a shared or an unshared memory. They differ in one flag, in its limits. */
export function markMemory(binary: Uint8Array<ArrayBuffer>, shared: boolean): Uint8Array<ArrayBuffer> {
  const start = binary.findIndex((_, at) => MEMORY_IMPORT.every((byte, index) => binary[at + index] === byte));
  if (start < 0) throw new Error('the core imports no memory');
  const limits = start + MEMORY_IMPORT.length;
  binary[limits] = (binary[limits] & ~SHARED) | (shared ? SHARED : 0);
  return binary;
}
