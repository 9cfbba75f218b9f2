import { StreamAnalysis } from '../analysis/stream-analysis.js';
import type { SyntaxNode } from '../analysis/syntax-node.js';
import { doneStatus, EMPTY_TIMELINE, inDisplayOrder } from '../analysis/timeline.js';
import type { TimelinePicture, TimelineUpdate } from '../analysis/timeline.js';
import { isStream } from '../player/connection.js';
import type { Resource } from '../player/resource.js';
import type { InspectorReport } from './protocol.js';
import type { Subject } from './subject.js';

/** Analyses the whole of a player's source in the background, once that has loaded. */
export class StreamWatch {
  readonly #subject: Subject;
  readonly #resource: Resource;
  readonly #report: (report: InspectorReport) => void;
  #analysis: StreamAnalysis | undefined;
  #hasStarted = false;
  #isPlaying = false;

  constructor(subject: Subject, report: (report: InspectorReport) => void) {
    this.#subject = subject;
    this.#resource = subject.player.resource;
    this.#report = report;
    report({ type: 'timeline', update: EMPTY_TIMELINE, fresh: true });
  }

  /** Call whenever the player may have changed. */
  follow(): void {
    if (!this.#hasStarted && (this.#resource.loaded || this.#resource.failure)) this.#start();
    const isPlaying = !this.#subject.video.paused;
    if (this.#analysis && isPlaying !== this.#isPlaying) this.#analysis.playing = this.#isPlaying = isPlaying;
  }

  async syntaxOf(frameIndex: number): Promise<SyntaxNode[]> {
    return (await this.#analysis?.syntaxOf(frameIndex)) ?? [];
  }

  /** Goes by distance, because order counts themselves depend on where decoding started. */
  referenceOf(frameIndex: number, pocDistance: number, mayBeField = false): number | undefined {
    const pictures = this.#analysis?.timeline.pictures ?? [];
    const shown = inDisplayOrder(pictures);
    const { poc, references = [] } = shown[frameIndex] ?? {};
    const candidates = references.flatMap((at) => pictures[at] ?? []);
    const miss = (picture: TimelinePicture): number => Math.abs(picture.poc! - poc! - pocDistance);
    // The timeline knows a frame by its first field. A second field may also refer to its own frame.
    const nearest = [...candidates, ...shown.slice(frameIndex, frameIndex + 1)].toSorted(
      (a, b) => miss(a) - miss(b) || a.poc! - b.poc!,
    );
    const reference = mayBeField ? nearest.at(0) : candidates.find((picture) => miss(picture) === 0);
    const index = reference ? shown.indexOf(reference) : -1;
    return index < 0 ? undefined : index;
  }

  close(): void {
    this.#analysis?.close();
  }

  #start(): void {
    this.#hasStarted = true;
    const { source, loaded, playback } = this.#resource;
    const report = (update: TimelineUpdate): void => this.#report({ type: 'timeline', update, fresh: false });
    if (!loaded || isStream(source) || playback!.facts!.live) {
      const problem = loaded ? 'A live stream has no timeline.' : 'There is no timeline without a video.';
      return report({ pictures: [], status: doneStatus(problem) });
    }
    const { video } = this.#subject;
    const frameRate = video.hasAttribute('framerate') ? video.framerate : undefined;
    const credentials = video.crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
    this.#analysis = new StreamAnalysis(source!, { frameRate, credentials }, report);
  }
}
