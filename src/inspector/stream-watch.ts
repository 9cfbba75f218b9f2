import { findReference } from '../analysis/find-reference.js';
import { StreamAnalysis } from '../analysis/stream-analysis.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import { doneStatus, EMPTY_TIMELINE } from '../analysis/timeline.js';
import type { TimelineUpdate } from '../analysis/timeline.js';
import { Changes } from '../base/waiting.js';
import { isStream } from '../player/connection.js';
import type { Resource } from '../player/resource.js';
import type { InspectorReport } from './protocol.js';
import type { Subject } from './subject.js';

/** Analyses the whole of a player's source in the background, once that has loaded. */
export class StreamWatch {
  readonly #subject: Subject;
  readonly #resource: Resource;
  readonly #report: (report: InspectorReport) => void;
  readonly #updates = new Changes();
  #analysis: StreamAnalysis | undefined;
  #hasStarted = false;
  #isPlaying = false;
  #isClosed = false;
  #opening: Promise<void> | undefined;

  constructor(subject: Subject, report: (report: InspectorReport) => void) {
    this.#subject = subject;
    this.#resource = subject.player.resource;
    this.#report = report;
    report({ type: 'timeline', update: EMPTY_TIMELINE, fresh: true });
  }

  /** Call whenever the player may have changed. */
  follow(): void {
    if (!this.#hasStarted && (this.#resource.loaded || this.#resource.failure)) this.#opening = this.#start();
    const isPlaying = !this.#subject.video.paused;
    if (this.#analysis && isPlaying !== this.#isPlaying) this.#analysis.playing = this.#isPlaying = isPlaying;
  }

  async syntaxOf(frameIndex: number): Promise<SyntaxNode[]> {
    await this.#opening;
    return (await this.#analysis?.syntaxOf(frameIndex)) ?? [];
  }

  /** The frame index of a picture's reference, once the timeline has come that far. */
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
    this.#hasStarted = true;
    const { source, blobUrl, loaded, playback } = this.#resource;
    const report = (update: TimelineUpdate): void => {
      this.#report({ type: 'timeline', update, fresh: false });
      this.#updates.announce();
    };
    if (!loaded || isStream(source) || !playback?.facts?.hasTimeline) {
      const problem = loaded ? 'A live stream has no timeline.' : 'There is no timeline without a video.';
      return report({ pictures: [], status: doneStatus(problem) });
    }
    const { video } = this.#subject;
    const frameRate = video.hasAttribute('framerate') ? video.framerate : undefined;
    const credentials = video.crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
    const input = blobUrl ? await blobUrl.reach() : source;
    if (input !== null && !this.#isClosed)
      this.#analysis = new StreamAnalysis(input, { frameRate, credentials }, report);
  }
}
