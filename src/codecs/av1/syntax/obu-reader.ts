import { BitReader, damaged } from '../../../engine/bit-reader.js';

/** Adds AV1's own descriptors (4.10). f(n) is `u`. */
export class ObuReader extends BitReader {
  /** su(n) */
  su(name: string, bits: number): number {
    return this.#element(name, () => (this.bits(name, bits) << (32 - bits)) >> (32 - bits));
  }

  /** ns(n) */
  ns(name: string, count: number): number {
    return this.#element(name, () => this.#nonSymmetric(name, count));
  }

  /** le(n) */
  le(name: string, bytes: number): number {
    return this.#element(name, () => {
      let value = 0;
      for (let index = 0; index < bytes; index++) value += this.bits(name, 8) * 256 ** index;
      return value;
    });
  }

  leb128(name: string): number {
    return this.#element(name, () => {
      let value = 0;
      for (let index = 0; index < 8; index++) {
        const byte = this.bits(name, 8);
        value += (byte & 127) * 128 ** index;
        if (byte < 128) return value;
      }
      throw damaged(`${name} is longer than 8 bytes`);
    });
  }

  uvlc(name: string): number {
    return this.#element(name, () => {
      let zeros = 0;
      while (!this.bits(name, 1)) zeros++;
      return zeros >= 32 ? 2 ** 32 - 1 : this.bits(name, zeros) + 2 ** zeros - 1;
    });
  }

  /** decode_subexp (5.9.28), as one element. */
  subexp(name: string, count: number): number {
    return this.#element(name, () => {
      for (let index = 0, first = 0; ; index++) {
        const bits = index ? index + 2 : 3;
        if (count <= first + (3 << bits)) return first + this.#nonSymmetric(name, count - first);
        if (!this.bits(name, 1)) return first + this.bits(name, bits);
        first += 1 << bits;
      }
    });
  }

  /** byte_alignment */
  align(): void {
    if (this.position % 8) this.u('zero_bit', 8 - (this.position % 8));
  }

  #element(name: string, read: () => number): number {
    const start = this.position;
    return this.accept(name, read(), start, -Infinity, Infinity);
  }

  #nonSymmetric(name: string, count: number): number {
    const width = 32 - Math.clz32(count);
    const short = (1 << width) - count;
    const value = this.bits(name, width - 1);
    return value < short ? value : 2 * value - short + this.bits(name, 1);
  }
}
