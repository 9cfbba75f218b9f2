import type { VideoConfig } from './samples.js';

/** A unit of the stream, a structure within it or one syntax element. It survives JSON. */
export interface SyntaxNode {
  /** As in the standard. */
  name: string;
  value?: number | string;
  /** What the value means, or what the structure holds, in a few words. */
  note?: string;
  /** How much of the stream it takes up. */
  bits?: number;
  /** Why it could not be read to its end. */
  problem?: string;
  children?: SyntaxNode[];
}

export interface SyntaxReader {
  /** Takes each chunk that comes before the wanted one. */
  pass(data: Uint8Array): void;
  /** The units of the wanted chunk, after those from before it that it depends on. */
  describe(data: Uint8Array): SyntaxNode[];
}

export type OpenSyntaxReader = (config: VideoConfig) => SyntaxReader;
