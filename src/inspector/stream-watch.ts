import { findReference } from '../analysis/find-reference.js';
import { messageOf } from '../base/errors.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import { doneStatus, EMPTY_TIMELINE } from '../analysis/timeline.js';
import type { TimelineUpdate } from '../analysis/timeline.js';
import { Changes } from '../base/waiting.js';
import type { InspectorReport } from './protocol.js';
import type { SourceAnalysis, Subject, SubjectSource } from './subject.js';

/** Analyses the whole of a subject's source in the background, once that has loaded. */
export class StreamWatch {
  readonly #subject: Subject;
  readonly #source: SubjectSource;
  readonly #report: (report: InspectorReport) => void;
  readonly #updates = new Changes();
  #analysis: SourceAnalysis | undefined;
  #isPlaying = false;
  #isClosed = false;
  #opening: Promise<void> | undefined;

  constructor(subject: Subject, report: (report: InspectorReport) => void) {
    this.#subject = subject;
    this.#source = subject.source;
    this.#report = report;
    report({ type: 'timeline', update: EMPTY_TIMELINE, fresh: true });
  }

  /** Call whenever the subject may have changed. */
  follow(): void {
    if (this.#source.loaded || this.#source.failure) this.#opening ??= this.#start();
    const isPlaying = !this.#subject.video.paused;
    if (!this.#analysis || isPlaying === this.#isPlaying) return;
    this.#isPlaying = isPlaying;
    this.#analysis.setPlaying(isPlaying);
  }

  async syntaxOf(frameIndex: number): Promise<SyntaxNode[]> {
    await this.#opening;
    return (await this.#analysis?.syntaxOf(frameIndex)) ?? [];
  }

  /** The index of a picture's reference, once the timeline has come that far. */
  async referenceOf(frameIndex: number, pocDistance: number): Promise<number | undefined> {
    await this.#opening;
    while (this.#analysis) {
      const reference = findReference(this.#analysis.timeline, frameIndex, pocDistance);
      if (reference !== 'not-read-yet') return reference;
      await this.#updates.next();
    }
    return undefined;
  }

  close(): void {
    this.#isClosed = true;
    this.#analysis?.close();
  }

  async #start(): Promise<void> {
    const source = this.#source;
    if (!source.loaded) return this.#giveUp('There is no timeline without a video.');
    if (!source.facts?.hasTimeline) return this.#giveUp('A live stream has no timeline.');
    try {
      const analysis = await source.analyse((update) => this.#update(update));
      if (this.#isClosed) return analysis.close();
      this.#analysis = analysis;
      this.follow();
    } catch (error) {
      this.#giveUp(messageOf(error));
    }
  }

  #giveUp(problem: string): void {
    this.#update({ pictures: [], status: doneStatus(problem) });
  }

  #update(update: TimelineUpdate): void {
    if (this.#isClosed) return;
    this.#report({ type: 'timeline', update, fresh: false });
    this.#updates.announce();
  }
}
