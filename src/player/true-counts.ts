// After a seek into open GOPs, pictures come with order counts that are all off by one amount. Overlays use only their
// differences, so no seek waits for the true ones: the worker finds them when somebody wants to read them.

import { Waiters } from '../base/tasks.js';
import { abortError } from '../base/waiting.js';
import type { BlockTables } from '../blocks/block-tables.js';
import { withShiftedCounts } from '../blocks/shifted-counts.js';
import { fromPosted } from '../worker/protocol.js';
import type { DecodedPicture, Report } from '../worker/protocol.js';
import type { Connection } from './connection.js';

interface Question {
  /** As decoded, of the picture whose true count the worker is finding. */
  poc: number;
  waiters: Waiters;
}

/** Gives pictures' block data with the order counts of the whole stream. Maps are keyed by `countedFrom`. */
export class TrueCounts {
  readonly #connection: () => Connection | undefined;
  readonly #shifts = new Map<number, number>();
  readonly #questions = new Map<number, Question>();
  readonly #shifted = new WeakMap<BlockTables, BlockTables>();

  constructor(connection: () => Connection | undefined) {
    this.#connection = connection;
  }

  get isWaiting(): boolean {
    return this.#questions.size > 0;
  }

  /** Nothing if the picture has no block data, or its counts have not been found yet. */
  knownBlocksOf({ content: { blocks, info } }: DecodedPicture): BlockTables | undefined {
    if (!blocks) return undefined;
    const shift = info?.countedFrom === undefined ? 0 : this.#shifts.get(info.countedFrom);
    if (shift === undefined) return undefined;
    if (!this.#shifted.has(blocks)) this.#shifted.set(blocks, withShiftedCounts(blocks, shift));
    return this.#shifted.get(blocks);
  }

  /** Nothing if the picture has no block data. */
  async blocksOf(picture: DecodedPicture): Promise<BlockTables | undefined> {
    const { content } = picture;
    if (!content.blocks) return undefined;
    const countedFrom = content.info?.countedFrom;
    if (countedFrom !== undefined && !this.#shifts.has(countedFrom)) {
      await (
        this.#questions.get(countedFrom) ?? this.#ask(countedFrom, picture.timestamp, content.blocks.poc)
      ).waiters.add();
    }
    return this.knownBlocksOf(picture);
  }

  receive({ countedFrom, poc, error }: Extract<Report, { type: 'order-count' }>): void {
    const question = this.#questions.get(countedFrom);
    if (!question) return;
    this.#questions.delete(countedFrom);
    if (error) return question.waiters.reject(fromPosted(error));
    this.#shifts.set(countedFrom, poc === undefined ? 0 : poc - question.poc);
    question.waiters.resolve();
  }

  /** Call when the connection has closed. */
  abandon(): void {
    for (const question of this.#questions.values()) question.waiters.reject(closedError());
    this.#questions.clear();
  }

  #ask(countedFrom: number, timestamp: number, poc: number): Question {
    const connection = this.#connection();
    if (!connection) throw closedError();
    const question = { poc, waiters: new Waiters() };
    this.#questions.set(countedFrom, question);
    connection.send({ type: 'order-count', countedFrom, timestamp });
    return question;
  }
}

function closedError(): DOMException {
  return abortError('The source was closed before the order counts were found.');
}
