import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { AnalysisOptions, AnalysisSession } from './analysis-session.js';
import { doneStatus, EMPTY_TIMELINE, updatedTimeline } from './timeline.js';
import type { Timeline, TimelineUpdate } from './timeline.js';

const ANALYSIS_WORKER: WorkerRecipe = {
  name: 'analysis worker',
  create: () => new Worker(new URL('./analysis-worker.js', import.meta.url), { type: 'module' }),
};

/** Builds the timeline of a source in the background, and reads the syntax of its pictures on request. */
export class StreamAnalysis {
  /** All that is known so far. If the worker fails, its status says so. */
  timeline: Timeline = EMPTY_TIMELINE;
  readonly #worker: WorkerClient<AnalysisSession, TimelineUpdate>;
  readonly #onClose: (() => void) | undefined;

  /** A URL must be absolute. A port is that of a `StoreServer`, which `onClose` may close. */
  constructor(
    source: string | Blob | MessagePort,
    options: AnalysisOptions,
    onUpdate: (update: TimelineUpdate) => void,
    onClose?: () => void,
  ) {
    const take = (update: TimelineUpdate): void => {
      this.timeline = updatedTimeline(this.timeline, update);
      onUpdate(update);
    };
    this.#worker = new WorkerClient(ANALYSIS_WORKER, take, ({ message }) =>
      take({ pictures: [], status: doneStatus(message) }),
    );
    this.#onClose = onClose;
    this.#worker.call('open', [source, options], source instanceof MessagePort ? [source] : []).catch(() => {});
  }

  /** While the video plays, the analysis slows down to leave it the processor and the network. */
  setPlaying(isPlaying: boolean): void {
    this.#worker.call('setPlaying', [isPlaying]).catch(() => {});
  }

  /** The syntax of a picture. There is none for a codec that we cannot read, nor once the worker has ended. */
  syntaxOf(pictureIndex: number): Promise<SyntaxNode[]> {
    return this.#worker.call('syntaxOf', [pictureIndex]).catch(() => []);
  }

  close(): void {
    this.#worker.close();
    this.#onClose?.();
  }
}
