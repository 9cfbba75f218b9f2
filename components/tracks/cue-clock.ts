import { queueTask } from '../../src/base/tasks.js';
import type { TimedElement } from './text-tracks.js';

/** Keeps the active cues of one track, and fires their events: HTML's "time marches on". */
export class CueClock {
  active: TextTrackCue[] = [];
  #time = NaN;

  constructor(
    private readonly track: TextTrack,
    private readonly element: HTMLTrackElement | undefined,
    private readonly video: Pick<TimedElement, 'pause'>,
  ) {}

  get activeCues(): TextTrackCueList {
    const cues = [...this.active];
    return Object.assign(cues, { getCueById: (id: string) => cues.find((cue) => cue.id === id) ?? null });
  }

  /** `time` is `NaN` while nothing is loaded. After a jump, the cues in between are passed over in silence. */
  advance(time: number, hasJumped: boolean): void {
    const cues = [...(this.track.cues ?? [])];
    const [since, before] = [hasJumped ? NaN : this.#time, this.active];
    this.#time = time;
    this.active = cues.filter(({ startTime, endTime }) => startTime <= time && time < endTime);
    if (this.track.mode === 'disabled') return;

    const missed = cues.filter((cue) => cue.startTime > since && cue.endTime <= time && !before.includes(cue));
    const entered = [...this.active.filter((cue) => !before.includes(cue)), ...missed];
    const left = [...before.filter((cue) => !this.active.includes(cue)), ...missed];
    if (entered.length + left.length === 0) return;
    if (left.some(({ pauseOnExit, endTime }) => pauseOnExit && since < endTime && endTime <= time)) this.video.pause();
    const events = [
      ...entered.map((cue) => ({ cue, type: 'enter', at: cue.startTime })),
      ...left.map((cue) => ({ cue, type: 'exit', at: Math.max(cue.startTime, cue.endTime) })),
    ].toSorted((a, b) => a.at - b.at || a.cue.startTime - b.cue.startTime);
    for (const { cue, type } of events) fire(cue, type);
    fire(this.track, 'cuechange');
    if (this.element) fire(this.element, 'cuechange');
  }
}

function fire(target: EventTarget, type: string): void {
  queueTask(() => target.dispatchEvent(new Event(type)));
}
