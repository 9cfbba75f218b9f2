import type { SyntaxNode, SyntaxReader } from '../../syntax-node.js';
import { slotsIn } from '../coded-frame.js';

export const SENT_EARLIER = 'sent earlier';

/** A unit of a chunk, and what it does to the slots. */
export interface DescribedUnit {
  node: SyntaxNode;
  refreshedSlots?: number;
  shownSlot?: number;
}

export interface SyntaxDialect<Parser> {
  parser: Parser & { fork(): Parser };
  /** Takes a chunk. Gives the slots that its frames go into, as bits. */
  pass(data: Uint8Array): number;
  /** The units of a chunk, read by a fork of the parser. */
  describe(data: Uint8Array, fork: Parser): DescribedUnit[];
}

/** Shows the units of a chunk. The header of a frame that it only shows comes too, just before the one that shows it. */
export function frameSyntaxReader<Parser extends { fork(): Parser }>(dialect: SyntaxDialect<Parser>): SyntaxReader {
  /** For each slot: the chunk that filled it, and the parser as it was before that. */
  const origins: ({ data: Uint8Array; parser: Parser } | undefined)[] = [];
  const fills = ({ refreshedSlots = 0 }: DescribedUnit, slot: number): boolean => (refreshedSlots & (1 << slot)) !== 0;
  const earlierHeaderOf = (slot: number): SyntaxNode[] => {
    const origin = origins[slot];
    const unit = origin && dialect.describe(origin.data, origin.parser.fork()).findLast((each) => fills(each, slot));
    return unit ? [noted(unit.node, SENT_EARLIER)] : [];
  };
  return {
    pass(data) {
      const origin = { data, parser: dialect.parser.fork() };
      for (const slot of slotsIn(dialect.pass(data))) origins[slot] = origin;
    },
    describe(data) {
      const units = dialect.describe(data, dialect.parser.fork());
      return units.flatMap(({ node, shownSlot }, at) =>
        shownSlot === undefined || units.slice(0, at).some((unit) => fills(unit, shownSlot))
          ? [node]
          : [...earlierHeaderOf(shownSlot), node],
      );
    },
  };
}

export function noted(node: SyntaxNode, note: string): SyntaxNode {
  return { ...node, note: [node.note, note].filter(Boolean).join(' · ') };
}

/** The meaning of refresh_frame_flags. */
export function slotsText(bits: number): string {
  const slots = slotsIn(bits);
  if (slots.length === 0 || slots.length === 8) return slots.length ? 'all slots' : 'no slot';
  return `${slots.length > 1 ? 'slots' : 'slot'} ${slots.join(', ')}`;
}
