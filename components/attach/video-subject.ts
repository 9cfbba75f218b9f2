import { StreamAnalysis } from '../../src/analysis/stream-analysis.js';
import type { TimelineUpdate } from '../../src/analysis/timeline.js';
import { isNotRecorded } from '../../src/attach/footage.js';
import type { Moment } from '../../src/attach/footage.js';
import type { ParsedPicture } from '../../src/attach/parser-session.js';
import type { WatchedElement } from '../../src/attach/video-access.js';
import type { Load, WatchedVideo } from '../../src/attach/watched-video.js';
import { messageOf } from '../../src/base/errors.js';
import { Throttle } from '../../src/base/pacing.js';
import type { BlockData } from '../../src/blocks/block-data.js';
import type { Explanation } from '../../src/blocks/explanation.js';
import { CODECS } from '../../src/codecs/registry.js';
import { microseconds } from '../../src/demux/streams.js';
import type { ShownPicture, SourceAnalysis, SourceFacts, Subject } from '../../src/inspector/subject.js';
import type { SubjectSource, SubjectVideo } from '../../src/inspector/subject.js';
import { UPRIGHT } from '../../src/render/geometry.js';
import { Renderer } from '../../src/render/renderer.js';
import { DEFAULT_VIEW } from '../../src/render/view.js';
import type { View } from '../../src/render/view.js';
import { showTraced } from './attached-video.js';
import type { AttachedVideo } from './attached-video.js';
import { VideoControls } from './video-controls.js';

/** What an inspector needs of an attachment. */
export interface InspectedAttachment extends Pick<
  AttachedVideo,
  'watched' | 'watchers' | 'inspect' | 'problem' | 'getBlocks' | 'explain'
> {
  get view(): View;
  set view(changes: Partial<View>);
}

/**
 * A page's own `<video>`, as an inspector sees it. The inspector has a screen of its own: that shows the browser's frames
 * while the video plays, and a still picture from our decoder, with its stages and samples.
 */
export class VideoSubject implements Subject {
  readonly video: InspectedVideo;
  readonly screen = new Renderer();
  readonly controls: VideoControls;
  source: VideoSource;
  picture: ShownPicture | undefined;
  readonly #attached: InspectedAttachment;
  readonly #signal: AbortSignal;
  readonly #watchers = new Set<() => void>();
  readonly #tracing = new Throttle(0, () => this.#showStill());
  /** What the screen was last given, or is about to be. */
  #followed: { moment: Moment | undefined; parsed: ParsedPicture | undefined; isStill: boolean } | undefined;

  /** It frees its screen with `signal`. */
  constructor(attached: InspectedAttachment, signal: AbortSignal) {
    this.#attached = attached;
    this.#signal = signal;
    this.source = new VideoSource(attached.watched);
    this.video = new InspectedVideo(attached, this, () => this.#showStill());
    this.controls = new VideoControls(attached, this);
    const follow = (): void => this.#follow();
    attached.watchers.add(follow);
    signal.addEventListener('abort', () => {
      attached.watchers.delete(follow);
      this.#tracing.cancel();
      this.screen.clear();
    });
    follow();
  }

  get queueLength(): number {
    return this.#attached.watched.load.queue.length;
  }

  watch(changed: () => void): () => void {
    this.#watchers.add(changed);
    return () => this.#watchers.delete(changed);
  }

  get #showsOwnPictures(): boolean {
    const { element, access } = this.#attached.watched;
    return element.paused || !access.frame;
  }

  #follow(): void {
    const { watched, view } = this.#attached;
    if (this.source.load !== watched.load) {
      this.source = new VideoSource(watched);
      this.picture = undefined;
      this.screen.clear();
    }
    const now = { moment: watched.moments.current, parsed: watched.picture, isStill: this.#showsOwnPictures };
    const before = this.#followed;
    this.#followed = now;
    // The browser's frames have neither stages nor planes.
    this.screen.view = now.isStill ? view : { ...view, stage: DEFAULT_VIEW.stage };
    const isNews = now.moment !== before?.moment || now.parsed !== before?.parsed || now.isStill !== before?.isStill;
    if (isNews && now.moment && now.isStill) this.#tracing.request();
    if (isNews && now.moment && (!now.isStill || watched.problem)) this.#showFrame(now.moment, now.parsed);
    this.#announce();
  }

  #showFrame(moment: Moment, told: ParsedPicture | undefined): void {
    const { element, load, access } = this.#attached.watched;
    const frame = access.frame?.();
    // The element may have gone on since it told of its picture. Some browsers stamp a frame with the position.
    const hasOwnTime = frame && frame.timestamp !== microseconds(element.currentTime);
    const parsed = hasOwnTime ? load.queue.at(frame.timestamp) : told;
    const { info, blocks } = parsed ?? {};
    this.screen.orientation = info
      ? { ...UPRIGHT, rotation: info.rotation, mirrored: info.flip }
      : orientationOf(frame);
    if (frame || info) this.screen.show({ frame: frame && unturned(frame), info, blocks });
    else if (this.picture?.format) this.screen.show({ info: { format: this.picture.format, field: null } });
    this.#take(parsed, hasOwnTime ? frame.timestamp : moment.time);
  }

  /** The controls say what keeps a picture from being traced. */
  async #showStill(): Promise<void> {
    const { watched } = this.#attached;
    const traced = await watched.trace().catch(() => undefined);
    if (!traced || this.#signal.aborted || !this.#showsOwnPictures || traced.blocks === this.picture?.blocks) return;
    showTraced(this.screen, traced);
    this.#take(traced, traced.mediaTime);
    this.#announce();
  }

  #take(parsed: ParsedPicture | undefined, time: number): void {
    const latest = (this.source.latest = parsed ?? this.source.latest);
    // Without its blocks, a picture is counted from the last that had them.
    if (latest)
      this.source.frameIndex = Math.max(
        0,
        latest.index + Math.round((time - latest.mediaTime) / (latest.duration || Infinity)),
      );
    this.picture = {
      format: parsed?.info.format,
      interlaced: Boolean(parsed?.info.firstField),
      // The decoding that counts is the browser's.
      decodeTime: undefined,
      blocks: parsed?.blocks,
      whenBlocksKnown: async () => {},
    };
  }

  #announce(): void {
    // A watcher may change the view, which leads here again.
    for (const watcher of this.#watchers) queueMicrotask(watcher);
  }
}

class InspectedVideo implements SubjectVideo {
  readonly #attached: InspectedAttachment;
  readonly #element: WatchedElement;
  readonly #subject: VideoSubject;
  readonly whenPainted: () => Promise<void>;
  /** The picture that is being sought, so that quick steps add up. */
  #sought: { index: number } | undefined;

  constructor(attached: InspectedAttachment, subject: VideoSubject, whenPainted: () => Promise<void>) {
    this.#attached = attached;
    this.#element = attached.watched.element;
    this.#subject = subject;
    this.whenPainted = whenPainted;
  }

  get paused(): boolean {
    return this.#element.paused;
  }

  /** It lasts until the screen has caught up. */
  get seeking(): boolean {
    return this.#element.seeking || this.#sought !== undefined;
  }

  get videoWidth(): number {
    return this.#element.videoWidth;
  }

  get videoHeight(): number {
    return this.#element.videoHeight;
  }

  get frameIndex(): number {
    return this.#subject.source.frameIndex;
  }

  get frameCount(): number {
    return this.#subject.source.latest?.frameCount ?? 0;
  }

  get inspect(): boolean {
    return this.#attached.inspect;
  }

  get view(): View {
    return this.#attached.view;
  }
  set view(changes: Partial<View>) {
    if ((changes.plane ?? 'all') !== 'all') this.pause();
    this.#attached.view = changes;
  }

  pause(): void {
    this.#element.pause();
  }

  getVideoPlaybackQuality(): { droppedVideoFrames: number } {
    return this.#element.getVideoPlaybackQuality();
  }

  getBlocks(): Promise<BlockData> {
    return this.#attached.getBlocks();
  }

  explain(x: number, y: number): Promise<Explanation | undefined> {
    return this.#attached.explain(x, y);
  }

  async seekToFrame(index: number): Promise<void> {
    const sought = (this.#sought = { index });
    try {
      const time = await (await this.#attached.watched.parser()).timeOf(index);
      if (sought !== this.#sought) return;
      this.#element.currentTime = time / 1e6;
      await this.whenPainted();
    } finally {
      if (sought === this.#sought) this.#sought = undefined;
    }
  }

  async step(delta: number): Promise<void> {
    this.pause();
    // The video may have gone a picture further before it stopped.
    const shown = this.#sought ?? (await this.#attached.watched.parse());
    await this.seekToFrame(Math.max(0, (this.#sought ?? shown).index + delta));
  }
}

class VideoSource implements SubjectSource {
  readonly load: Load;
  /** The last picture that was on the screen with its blocks. */
  latest: ParsedPicture | undefined;
  frameIndex = 0;
  readonly #watched: WatchedVideo;

  constructor(watched: WatchedVideo) {
    this.#watched = watched;
    this.load = watched.load;
  }

  get name(): string | undefined {
    const { currentSrc } = this.#watched.element;
    return /^(https?|file):/.test(currentSrc) ? new URL(currentSrc).pathname.split('/').at(-1) : undefined;
  }

  get loaded(): boolean {
    return this.latest !== undefined;
  }

  get failure(): string | undefined {
    const { problem } = this.#watched;
    const mayPass = !this.load.failure && isNotRecorded(problem);
    return problem === undefined || mayPass ? undefined : messageOf(problem);
  }

  get facts(): SourceFacts | undefined {
    const codec = CODECS.find(({ name }) => name === this.latest?.blocks.layout.codec);
    return codec && { codecTitle: codec.title, hasBlocks: true, canSeek: true, canReadAgain: true, hasTimeline: true };
  }

  /** An open inspector has them parsed anyway. */
  requestBlocks(): void {}

  async analyse(onUpdate: (update: TimelineUpdate) => void): Promise<SourceAnalysis> {
    const parser = await this.#watched.parser();
    const options = 'file' in parser.source ? { credentials: parser.source.credentials } : {};
    return new StreamAnalysis(await parser.share(), options, onUpdate);
  }
}

/** Newer browsers let a frame carry its container's orientation. */
type OrientedFrame = VideoFrame & { rotation?: 0 | 90 | 180 | 270; flip?: boolean };

function orientationOf(frame: OrientedFrame | undefined): Renderer['orientation'] {
  return { ...UPRIGHT, rotation: frame?.rotation ?? 0, mirrored: frame?.flip ?? false };
}

/** The renderer turns pictures itself. */
function unturned(frame: OrientedFrame): VideoFrame {
  const { rotation = 0, flip = false } = frame;
  if (rotation === 0 && !flip) return frame;
  const upright = new VideoFrame(frame, { rotation: flip ? rotation : 360 - rotation, flip } as VideoFrameInit);
  frame.close();
  return upright;
}
