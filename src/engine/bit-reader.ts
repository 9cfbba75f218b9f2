import { MvVideoError } from '../base/errors.js';

/** Is told of each syntax element that a reader reads, with its place in bits. */
export type SyntaxTrace = (name: string, value: number, start: number, end: number) => void;

/** The largest value of ue(v). */
export const UE_MAX = 2 ** 32 - 2;

/** The error for a stream that breaks a rule of its standard. */
export function damaged(what: string): MvVideoError {
  return new MvVideoError('damaged-stream', `The video stream is damaged: ${what}. Get an intact copy of it.`);
}

/** Returns the value, or throws `damaged-stream` if it lies outside `min` to `max`. */
export function inRange(name: string, value: number, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  throw damaged(max < min ? `${name} has nothing to choose from` : `${name} is ${value}, outside ${min} to ${max}`);
}

/** Reads syntax elements by name from unescaped data (H.265 7.2, 9.2). Overruns throw `damaged-stream`. */
export class BitReader {
  /** In bits. */
  position = 0;
  readonly #data: Uint8Array;
  readonly #trace: SyntaxTrace | undefined;

  constructor(data: Uint8Array, trace?: SyntaxTrace) {
    this.#data = data;
    this.#trace = trace;
  }

  get bitsLeft(): number {
    return this.#data.length * 8 - this.position;
  }

  /** u(1) */
  flag(name: string): boolean {
    return this.u(name, 1) === 1;
  }

  /** u(n), of up to 48 bits. */
  u(name: string, bits: number, max = Infinity): number {
    const start = this.position;
    return this.accept(name, this.bits(name, bits), start, 0, max);
  }

  /** u(v) that picks one of `count` things, in Ceil(Log2(count)) bits. */
  index(name: string, count: number): number {
    return this.u(name, count > 1 ? 32 - Math.clz32(count - 1) : 0, count - 1);
  }

  /** ue(v) */
  ue(name: string, max: number): number {
    const start = this.position;
    return this.accept(name, this.#codeNum(name), start, 0, max);
  }

  /** se(v) */
  se(name: string, min: number, max: number): number {
    const start = this.position;
    const codeNum = this.#codeNum(name);
    return this.accept(name, codeNum % 2 ? (codeNum + 1) / 2 : 0 - codeNum / 2, start, min, max);
  }

  /** Passes over bits that mean nothing to us. */
  skip(name: string, bits: number): void {
    this.#need(name, bits);
    this.position += bits;
  }

  /** A view of the next whole bytes. The reader must be at a byte boundary. */
  bytes(name: string, count: number): Uint8Array {
    const start = this.position / 8;
    this.skip(name, count * 8);
    return this.#data.subarray(start, start + count);
  }

  protected accept(name: string, value: number, start: number, min: number, max: number): number {
    this.#trace?.(name, value, start, this.position);
    return inRange(name, value, min, max);
  }

  #need(name: string, bits: number): void {
    if (bits > this.bitsLeft) throw damaged(`the data ends before ${name}`);
  }

  protected bits(name: string, count: number): number {
    this.#need(name, count);
    let value = 0;
    for (let left = count; left > 0;) {
      const inByte = 8 - (this.position % 8);
      const taken = Math.min(left, inByte);
      const byte = this.#data[Math.floor(this.position / 8)];
      value = value * (1 << taken) + ((byte >> (inByte - taken)) & ((1 << taken) - 1));
      this.position += taken;
      left -= taken;
    }
    return value;
  }

  #codeNum(name: string): number {
    let leadingZeros = 0;
    while (this.bits(name, 1) === 0) {
      if (++leadingZeros > 31) throw damaged(`${name} is longer than 32 bits`);
    }
    return 2 ** leadingZeros - 1 + this.bits(name, leadingZeros);
  }
}

/** Reads `count` things in a row. */
export function repeat<Item>(count: number, read: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < count; index++) items.push(read(index));
  return items;
}
