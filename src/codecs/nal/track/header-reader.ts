import { MvVideoError } from '../../../base/errors.js';
import { noRandomAccessPoint } from '../../errors.js';
import type { SequenceFacts } from './nal-codec.js';

/** Damage is the decoder's to report. Returns the error if it is damage, and throws any other. */
export function asDamage(error: unknown): MvVideoError {
  if (error instanceof MvVideoError && error.code === 'damaged-stream') return error;
  throw error;
}

/** Follows a stream's parameter sets, to read the headers of its pictures. */
export abstract class HeaderReader<Header> {
  /** Why a key picture could not be read, though it had a sequence parameter set. */
  keyDamage: MvVideoError | undefined;
  /** Units that a stream has only once, though a decoder needs them wherever it starts. */
  preamble: Uint8Array[] = [];
  protected abstract readonly sets: { nalUnits(): Uint8Array[] };
  #snapshot: Uint8Array[] | undefined;

  /** Takes in one access unit. Returns nothing if its header is damaged or its parameter sets are missing. */
  abstract read(units: Uint8Array[]): Header | undefined;

  /** For the access unit that was read last. */
  abstract describe(header: Header, units: Uint8Array[]): SequenceFacts;

  startWith(parameterSets: Uint8Array[]): this {
    this.read(parameterSets);
    return this;
  }

  /** The parameter sets so far; the same array until they change. */
  snapshot(): Uint8Array[] {
    return (this.#snapshot ??= this.sets.nalUnits());
  }

  /** All that a decoder needs to start with the next access unit. */
  forRestart(): Uint8Array[] {
    return this.preamble.length > 0 ? [...this.preamble, ...this.snapshot()] : this.snapshot();
  }

  /** The error for a stream in which no picture could be read. */
  failure(): MvVideoError {
    return this.keyDamage ?? noRandomAccessPoint();
  }

  protected setsChanged(): void {
    this.#snapshot = undefined;
  }
}
