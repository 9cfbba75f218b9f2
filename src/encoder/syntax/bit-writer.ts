/** Writes the descriptors of 7.2, most significant bit first. */
export class BitWriter {
  readonly #bytes: number[] = [];
  #position = 0;

  flag(value: boolean): void {
    const offset = this.#position++ & 7;
    if (offset === 0) this.#bytes.push(0);
    if (value) this.#bytes[this.#bytes.length - 1] |= 0x80 >> offset;
  }

  u(value: number, bits: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** bits) {
      throw new RangeError(`${value} does not fit in ${bits} bits.`);
    }
    for (let bit = bits - 1; bit >= 0; bit--) this.flag(Math.floor(value / 2 ** bit) % 2 === 1);
  }

  ue(value: number): void {
    this.u(value + 1, 2 * bitLength(value + 1) - 1);
  }

  se(value: number): void {
    this.ue(value > 0 ? 2 * value - 1 : -2 * value);
  }

  bytes(values: Iterable<number>): void {
    for (const value of values) this.u(value, 8);
  }

  /** Ends with rbsp_trailing_bits(), which byte_alignment() equals. */
  finish(): Uint8Array {
    this.flag(true);
    return Uint8Array.from(this.#bytes);
  }
}

/** How many bits the value needs. */
export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}
