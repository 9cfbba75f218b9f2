import type { AnalysisCommand, AnalysisOptions, AnalysisReport } from './protocol.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import { doneStatus, EMPTY_TIMELINE, updatedTimeline } from './timeline.js';
import type { Timeline, TimelineUpdate } from './timeline.js';

const WORKER_FAILURE =
  "The analysis worker could not run. Check that all of mv-video's files are served, and that the page's CSP allows it.";

/** Builds the timeline of a source in the background, and reads the syntax of its pictures on request. */
export class StreamAnalysis {
  /** All that is known so far. */
  timeline: Timeline = EMPTY_TIMELINE;
  readonly #onUpdate: (update: TimelineUpdate) => void;
  readonly #requests = new Map<number, (nodes: SyntaxNode[]) => void>();
  #worker: Worker | undefined;
  #requestCount = 0;

  /** A URL must be absolute. */
  constructor(source: string | Blob, options: AnalysisOptions, onUpdate: (update: TimelineUpdate) => void) {
    this.#onUpdate = onUpdate;
    try {
      // Bundlers find the worker by exactly this form.
      this.#worker = new Worker(new URL('./analysis-worker.js', import.meta.url), { type: 'module' });
    } catch {
      queueMicrotask(() => this.#fail());
    }
    this.#worker?.addEventListener('message', ({ data }: MessageEvent<AnalysisReport>) => this.#receive(data));
    this.#worker?.addEventListener('error', () => this.#fail());
    this.#send({ type: 'open', source, options });
  }

  /** While the video plays, the analysis slows down to leave it the processor and the network. */
  setPlaying(playing: boolean): void {
    this.#send({ type: 'playing', playing });
  }

  /** The NAL units of a picture. There are none for a codec that we cannot read, nor after `close()`. */
  async syntaxOf(frameIndex: number): Promise<SyntaxNode[]> {
    if (!this.#worker) return [];
    const request = this.#requestCount++;
    this.#send({ type: 'syntax', request, frameIndex });
    return new Promise((resolve) => this.#requests.set(request, resolve));
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const resolve of this.#requests.values()) resolve([]);
    this.#requests.clear();
  }

  #send(command: AnalysisCommand): void {
    this.#worker?.postMessage(command, []);
  }

  #receive(report: AnalysisReport): void {
    if (report.type === 'timeline') return this.#update(report.update);
    this.#requests.get(report.request)?.(report.nodes);
    this.#requests.delete(report.request);
  }

  #update(update: TimelineUpdate): void {
    this.timeline = updatedTimeline(this.timeline, update);
    this.#onUpdate(update);
  }

  #fail(): void {
    this.close();
    this.#update({ pictures: [], status: doneStatus(WORKER_FAILURE) });
  }
}
