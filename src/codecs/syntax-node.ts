/** A NAL unit, a structure within it or one syntax element. It survives JSON. */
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
