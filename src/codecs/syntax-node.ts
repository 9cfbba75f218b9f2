import type { VideoConfig } from './samples.js';

/** A unit of the stream, a structure within it or one syntax element. It survives JSON. */
export interface SyntaxNode {
  /** As in the standard. */
  name: string;
  /** A number as it is coded, or text. */
  value?: number | string;
  /** What the value means, or what the structure holds, in a few words. */
  note?: string;
  /** How much of the stream it takes up. */
  bits?: number;
  /** Its first bit, counted from the start of its unit as that is in the stream. What is derived has none. */
  start?: number;
  /** The bit after its last. Emulation prevention bytes may lie between the two, and do not count in `bits`. */
  end?: number;
  /** Of a unit: its bytes as they are in the stream, two hex digits for each, up to the first 4,096. */
  hex?: string;
  /** Of a unit: which of the bytes in `hex` only prevent the emulation of a start code. */
  escapes?: number[];
  /** Why it could not be read to its end. */
  problem?: string;
  /** In the order of the stream. What is derived follows what it comes from. */
  children?: SyntaxNode[];
}

export interface SyntaxReader {
  /** Takes each chunk that comes before the wanted one. */
  pass(data: Uint8Array): void;
  /** The units of the wanted chunk, after those from before it that it depends on. */
  describe(data: Uint8Array): SyntaxNode[];
}

export type OpenSyntaxReader = (config: VideoConfig) => SyntaxReader;
