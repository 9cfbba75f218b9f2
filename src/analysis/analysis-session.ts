import { Pacer } from '../base/pacing.js';
import { openAppended } from '../demux/appended/open.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openMedia } from '../demux/open-media.js';
import type { OpenOptions, VideoTrack } from '../demux/types.js';
import { messageOf } from '../base/errors.js';
import { followTimeline } from './follow-timeline.js';
import { syntaxAt } from './syntax-at.js';
import { scanTimeline } from './scan-timeline.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import { doneStatus } from './timeline.js';
import type { TimelinePicture, TimelineUpdate } from './timeline.js';

const UPDATE_INTERVAL_MS = 250;

export type AnalysisOptions = Pick<OpenOptions, 'frameRate' | 'credentials' | 'variant'>;

/** The worker's side of a `StreamAnalysis`. */
export class AnalysisSession {
  readonly #report: (update: TimelineUpdate) => void;
  readonly #pacer = new Pacer();
  #track: Promise<VideoTrack> | undefined;
  #unsent: TimelineUpdate | undefined;
  #sendTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(report: (update: TimelineUpdate) => void) {
    this.#report = report;
  }

  /** A port is that of a store of appended packets, whose timeline changes as the store does. */
  open(source: string | Blob | MessagePort, options: AnalysisOptions): void {
    if (source instanceof MessagePort) {
      const media = openAppended(source);
      this.#track = media.then(({ video }) => video);
      void this.#scan(media.then(followTimeline));
    } else {
      this.#track = openTrack(source, options);
      void this.#scan(this.#track.then(scanTimeline));
    }
  }

  setPlaying(isPlaying: boolean): void {
    this.#pacer.isYielding = isPlaying;
  }

  async syntaxOf(index: number): Promise<SyntaxNode[]> {
    try {
      const track = await this.#track;
      if (!track) throw new Error('No source is open.');
      const { timestamp } = await track.findFrame({ index });
      // The demuxer may add parameter sets to the chunk that it starts with, so that must be an earlier one.
      return await syntaxAt(track.chunks({ from: Math.max(0, timestamp - 1) }), timestamp);
    } catch (error) {
      return [{ name: 'Access unit', problem: messageOf(error) }];
    }
  }

  async #scan(updates: Promise<AsyncIterable<TimelineUpdate>>): Promise<void> {
    try {
      for await (const update of await updates) {
        this.#gather(update);
        await this.#pacer.breathe();
      }
    } catch (error) {
      this.#gather({ pictures: [], status: doneStatus(messageOf(error)) });
    }
  }

  #gather({ pictures, status, length = this.#unsent?.length }: TimelineUpdate): void {
    const gathered: TimelinePicture[] = this.#unsent?.pictures ?? [];
    for (const picture of pictures) gathered.push(picture);
    this.#unsent = { pictures: gathered, status, ...(length !== undefined && { length }) };
    if (status.stage === 'done') this.#send();
    else this.#sendTimer ??= setTimeout(() => this.#send(), UPDATE_INTERVAL_MS);
  }

  #send(): void {
    clearTimeout(this.#sendTimer);
    if (this.#unsent) this.#report(this.#unsent);
    this.#unsent = this.#sendTimer = undefined;
  }
}

async function openTrack(source: string | Blob, options: AnalysisOptions): Promise<VideoTrack> {
  const media = await openMedia(source, options);
  if (capabilitiesOf(media).hasTimeline) return media.video;
  media.close();
  throw new Error('A live stream has no timeline.');
}
