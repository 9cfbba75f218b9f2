import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { TimeRange } from '../demux/types.js';
import type { Moment } from './footage.js';
import type { ParsedPicture, ParserSession, TracedPicture } from './parser-session.js';
import type { RecordedEvent, Recording } from './recorded-events.js';

const PARSER_WORKER: WorkerRecipe = {
  name: 'parsing worker',
  create: () => new Worker(new URL('./parser-worker.js', import.meta.url), { type: 'module' }),
};

/** A file by its absolute URL or its bytes, or the appends of a Media Source. */
export type ParserSource = { file: string | Blob; credentials: RequestCredentials } | { recording: Recording };

/** Tells which blocks a `<video>` shows at a moment, by parsing its source in a worker. It knows no element. */
export class Parser {
  readonly source: ParserSource;
  /** Rejects if a file cannot be read. Every call then does so too. */
  readonly opened: Promise<void> = Promise.resolve();
  readonly #worker = new WorkerClient<ParserSession, MessagePort>(PARSER_WORKER, (port) => this.#ports.push(port));
  readonly #ports: MessagePort[] = [];
  readonly #stopListening: (() => void) | undefined;

  /** `changed` hears of each recorded event, with the spans whose pictures it has removed or replaced. */
  constructor(source: ParserSource, changed: (lost: TimeRange[]) => void) {
    this.source = source;
    if ('file' in source) {
      this.opened = this.#worker.call('openFile', [source.file, source.credentials]);
      this.opened.catch(() => {});
      return;
    }
    const pass = (event: RecordedEvent): void => void this.#worker.call('record', [event]).then(changed, () => {});
    source.recording.history().forEach(pass);
    this.#stopListening = source.recording.listen(pass);
  }

  /** For playing: up to `count` pictures from a moment on. Their order counts may depend on where parsing began. */
  parseAhead(moment: Moment, count: number): Promise<ParsedPicture[]> {
    return this.#worker.call('parseAhead', [moment, count]);
  }

  /** Cancels the call of `parseAhead` that is at work. */
  stopAhead(): void {
    this.#worker.call('stopAhead', []).catch(() => {});
  }

  parse(moment: Moment): Promise<ParsedPicture> {
    return this.#worker.call('parse', [moment]);
  }

  /** Decodes in full, and records how each block was derived. */
  trace(moment: Moment): Promise<TracedPicture> {
    return this.#worker.call('trace', [moment]);
  }

  /** The middle of the picture with a display index, in microseconds on the element's clock. */
  timeOf(index: number): Promise<number> {
    return this.#worker.call('timeOf', [index]);
  }

  /** What a `StreamAnalysis` can read all of the source from. The port to a recording replaces the one before. */
  async share(): Promise<string | Blob | MessagePort> {
    if ('file' in this.source) return this.source.file;
    await this.#worker.call('share', []);
    return this.#ports.splice(0, 1)[0];
  }

  /** Calls that are at work reject with an `AbortError`. */
  close(): void {
    this.#stopListening?.();
    this.#worker.close();
  }
}
