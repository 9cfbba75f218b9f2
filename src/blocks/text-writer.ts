const MINUS = 0x2d;
const ZERO = 0x30;
const SHORT_LIMIT = 10_000;

/** Text that is prepared for being written eight bytes at a time. No ASCII makes a NaN, so doubles keep it. */
export interface Ascii {
  length: number;
  words: number[];
}

export function ascii(text: string): Ascii {
  const bytes = new TextEncoder().encode(text.padEnd(8 * Math.ceil(text.length / 8), '\0'));
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const words: number[] = [];
  for (let at = 0; at < text.length; at += 8) words.push(view.getFloat64(at, true));
  return { length: text.length, words };
}

/** The digits of each number that has at most four. */
const SHORT_NUMBERS = new Int32Array(SHORT_LIMIT);
for (let value = 0; value < SHORT_LIMIT; value++) {
  const head = value < 10 ? 0 : SHORT_NUMBERS[Math.floor(value / 10)];
  SHORT_NUMBERS[value] = head | ((ZERO + (value % 10)) << (32 - (Math.clz32(head) & ~7)));
}

const SIGNS = { positive: ascii(''), negative: ascii('-') };
/** From the point on, by sixteenths. */
const FRACTIONS = Array.from({ length: 16 }, (_, count) => ascii(String(count / 16).slice(1)));

/** Builds ASCII text as bytes. A picture has up to a million numbers, and this makes no string for the usual ones. */
export class TextWriter {
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  /** Makes room for this many more bytes. Nothing else checks for it. */
  reserve(count: number): void {
    const needed = this.#length + count + 7;
    if (needed <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * needed);
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }

  text({ length, words }: Ascii): void {
    const view = this.#view;
    const start = this.#length;
    for (let at = 0; at < words.length; at++) view.setFloat64(start + 8 * at, words[at], true);
    this.#length = start + length;
  }

  /** A label and an integer. */
  field(label: Ascii, value: number): void {
    this.text(label);
    const size = Math.abs(value);
    if (size >= SHORT_LIMIT) return this.text(ascii(String(value)));
    const view = this.#view;
    // The digits overwrite the sign unless it belongs there: a branch on it would often be mispredicted.
    view.setUint8(this.#length, MINUS);
    const start = this.#length + (value >>> 31);
    const digits = SHORT_NUMBERS[size];
    view.setInt32(start, digits, true);
    this.#length = start + 4 - (Math.clz32(digits) >> 3);
  }

  /** A label and a number that may end in sixteenths. */
  fraction(label: Ascii, value: number): void {
    if ((value | 0) === value) return this.field(label, value | 0);
    const size = Math.abs(value);
    this.text(label);
    this.field(value < 0 ? SIGNS.negative : SIGNS.positive, Math.floor(size));
    this.text(FRACTIONS[16 * (size % 1)]);
  }

  /** What has been written, valid until the next write. The writer starts afresh. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return written;
  }
}
