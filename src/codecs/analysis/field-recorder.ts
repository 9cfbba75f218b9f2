import type { SyntaxTrace } from '../../engine/bit-reader.js';
import { MvVideoError } from '../../base/errors.js';
import type { SyntaxNode } from '../syntax-node.js';

/** Notes down what a parser reads. A `start` counts in the parser's data, until `placed` moves it into the unit. */
export class FieldRecorder {
  readonly fields: SyntaxNode[] = [];
  /** Why the parser stopped short. */
  problem: string | undefined;

  readonly trace: SyntaxTrace = (name, value, start, end) =>
    this.fields.push({ name, value, bits: end - start, start });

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

  /** Makes one structure of what `read` records, also if that throws. `read` may give a note for it. */
  group(name: string, read: () => string | void): void {
    const first = this.fields.length;
    let note: string | void = undefined;
    try {
      note = read();
    } finally {
      const children = this.fields.splice(first);
      this.fields.push({ name, ...(note && { note }), bits: totalBits(children), children });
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
