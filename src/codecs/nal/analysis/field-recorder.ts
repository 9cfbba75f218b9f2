import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { MvVideoError } from '../../../base/errors.js';
import type { SyntaxNode } from '../../syntax-node.js';

/** Notes down what a parser reads. */
export class FieldRecorder {
  readonly fields: SyntaxNode[] = [];
  /** Why the parser stopped short. */
  problem: string | undefined;

  readonly trace: SyntaxTrace = (name, value, start, end) => this.fields.push({ name, value, bits: end - start });

  /** Runs a parser. If the stream is at fault, the fields up to there are kept. */
  attempt<Result>(parse: () => Result): Result | undefined {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof MvVideoError)) throw error;
      this.problem = error.message;
      return undefined;
    }
  }

  /** The first element of that name; 0, as most are inferred, if there was none. */
  value(name: string): number {
    return Number(this.fields.find((field) => field.name === name)?.value ?? 0);
  }
}

export function totalBits(nodes: SyntaxNode[]): number {
  return nodes.reduce((sum, { bits = 0 }) => sum + bits, 0);
}
