/** The bytes of a caller's buffer or view, not copied. `name` is for the message. */
export function bytesOf(source: AllowSharedBufferSource, name: string): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // Not `instanceof`: the buffer may be another realm's, and a page may have no SharedArrayBuffer.
  if (Object.prototype.toString.call(source).endsWith('ArrayBuffer]')) return new Uint8Array(source);
  throw new TypeError(`${name} must be an ArrayBuffer or a view of one.`);
}
