const MINUS = 0x2d;
const ZERO = 0x30;

export function ascii(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Builds ASCII text as bytes. A picture has up to a million numbers, and this makes no string for any. */
export class TextWriter {
  #bytes = new Uint8Array(0);
  #length = 0;

  /** Makes room for this many more bytes. Nothing else checks for it. */
  reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + count));
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
  }

  text(text: Uint8Array): void {
    const bytes = this.#bytes;
    const start = this.#length;
    for (let at = 0; at < text.length; at++) bytes[start + at] = text[at];
    this.#length = start + text.length;
  }

  /** A label and a 32-bit integer. */
  field(label: Uint8Array, value: number): void {
    this.text(label);
    const bytes = this.#bytes;
    if (value < 0) bytes[this.#length++] = MINUS;
    let rest = Math.abs(value);
    const digits = rest < 10 ? 1 : rest < 100 ? 2 : rest < 1000 ? 3 : rest < 10_000 ? 4 : String(rest).length;
    for (let at = (this.#length += digits) - 1, left = digits; left > 0; left--) {
      const tenth = (rest / 10) | 0;
      bytes[at--] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
  }

  /** What has been written, valid until the next write. The writer starts afresh. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return written;
  }
}
