import { LayerOverlay, timed } from '../../../components/attach/layer-overlay.js';
import { isOfSize, isOnTime } from '../../attach/footage.js';
import type { RecordedEvent, Recorder, Recording } from '../../attach/recorded-events.js';
import { ShownMoment } from '../../attach/shown-moment.js';
import { messageOf } from '../../base/errors.js';
import { Changes, isAbort } from '../../base/waiting.js';
import { DEFAULT_VIEW } from '../../render/view.js';
import type { View } from '../../render/view.js';
import { MAX_KEPT_BYTES, MESSAGE_BYTES, takeSome } from '../wire.js';
import type { Command, Obstacle, PagePicture, VideoExchange, VideoOrders, VideoState } from '../wire.js';

/** The layers go this long after the panel's last call. */
const LAYERS_LEASE_MS = 5000;

/** The panel's line to a `<video>`, for as long as that keeps its source. It hands over the data, and draws the layers. */
export class VideoSession {
  /** It is long, since a new session has to hand over all data again. */
  readonly leaseMs = 60_000;
  readonly #video: HTMLVideoElement;
  readonly #recorder: Recorder;
  readonly #lifetime = new AbortController();
  readonly #moments: ShownMoment;
  readonly #exchanges = new Changes();
  readonly #events: RecordedEvent[] = [];
  readonly #pieces: Uint8Array[] = [];
  #overlay: LayerOverlay | undefined;
  #view: View = DEFAULT_VIEW;
  #pictures = new Map<number, PagePicture | undefined>();
  #layersExpiry: ReturnType<typeof setTimeout> | undefined;
  #hasBegun = false;
  #source: VideoExchange['source'];
  #obstacle: Obstacle | undefined;
  #notice: string | undefined;

  constructor(video: HTMLVideoElement, recorder: Recorder) {
    const { signal } = this.#lifetime;
    this.#video = video;
    this.#recorder = recorder;
    this.#moments = new ShownMoment(video, () => this.#draw(), signal);
    video.addEventListener('emptied', () => this.close(), { signal });
  }

  get isClosed(): boolean {
    return this.#lifetime.signal.aborted;
  }

  exchange({ commands, view, pictures }: VideoOrders): Omit<VideoExchange, 'isNew'> {
    const video = this.#video;
    if (video.mediaKeys || this.#recorder.isEncrypted(video)) this.#obstacle = 'drm';
    else if (!this.#hasBegun && video.readyState >= video.HAVE_METADATA) this.#begin();
    for (const command of commands) this.#obey(command).catch((error: unknown) => this.#report(error));
    this.#pictures = new Map(pictures.map(({ id, picture }) => [id, picture ?? this.#pictures.get(id)]));
    this.#setView(view);
    clearTimeout(this.#layersExpiry);
    this.#layersExpiry = setTimeout(() => this.#setView(DEFAULT_VIEW), LAYERS_LEASE_MS);

    const events = takeSome(this.#events, (event) => (event.type === 'append' ? event.bytes.length : 0));
    const pieces = takeSome(this.#pieces, ({ length }) => length);
    const source = this.#events.length + this.#pieces.length === 0 ? this.#source : undefined;
    const notice = this.#notice;
    this.#notice = undefined;
    this.#exchanges.announce();
    return { state: this.#state(), source, events, pieces, obstacle: this.#obstacle, notice };
  }

  close(): void {
    this.#lifetime.abort();
    this.#exchanges.announce();
    this.#overlay?.hide();
  }

  #begin(): void {
    this.#hasBegun = true;
    const { srcObject, currentSrc } = this.#video;
    const known = this.#recorder.sourceOf(this.#video);
    if (known && 'history' in known) this.#follow(known);
    else if (known || !srcObject) {
      // The URL of a Media Source cannot be fetched, and neither can one that is revoked.
      const failure = !known && currentSrc.startsWith('blob:') ? 'late' : 'unreadable';
      this.#read(known).catch(() => (this.#obstacle ??= failure));
    } else this.#obstacle = 'getTracks' in srcObject ? 'stream' : 'sourceBuffers' in srcObject ? 'late' : 'worker';
  }

  #follow(recording: Recording): void {
    this.#source = 'recording';
    for (const event of recording.history()) this.#events.push(event);
    const stop = recording.listen((event) => {
      this.#events.push(event);
      const waiting = this.#events.reduce((sum, each) => sum + (each.type === 'append' ? each.bytes.length : 0), 0);
      // The next session starts from what is still buffered.
      if (waiting > MAX_KEPT_BYTES) this.close();
    });
    this.#lifetime.signal.addEventListener('abort', stop);
  }

  /** The request is the page's own, so the panel needs no permission for any host. */
  async #read(blob: Blob | undefined): Promise<void> {
    const { signal } = this.#lifetime;
    const { currentSrc, crossOrigin } = this.#video;
    const credentials = crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
    const { ok, headers, body } = blob ? new Response(blob) : await fetch(currentSrc, { credentials, signal });
    if (!ok || !body) throw new Error('The file was refused.');
    const reader = body.getReader();
    const giveUp = (obstacle: Obstacle): Promise<void> => ((this.#obstacle = obstacle), reader.cancel());
    if (/mpegurl|dash/i.test(headers.get('Content-Type') ?? '') || /\.m3u8($|[?#])/.test(currentSrc))
      return giveUp('playlist');
    const stated = blob?.size ?? Number(headers.get('Content-Length'));
    for (let size = 0; Math.max(size, stated) <= MAX_KEPT_BYTES;) {
      const { value } = await reader.read();
      if (!value || signal.aborted) return void (this.#source = 'file');
      this.#pieces.push(value);
      size += value.length;
      if (this.#pieces.reduce((sum, { length }) => sum + length, 0) >= MESSAGE_BYTES) await this.#exchanges.next();
    }
    return giveUp('too-large');
  }

  async #obey(command: Command): Promise<void> {
    if (typeof command === 'string') await this.#video[command]();
    else Object.assign(this.#video, command);
  }

  #report(error: unknown): void {
    if (!isAbort(error)) this.#notice = messageOf(error);
  }

  #setView(view: View): void {
    this.#view = view;
    this.#draw();
  }

  /** The page chooses among the pictures itself, so a slow panel leads to no layers, and never to wrong ones. */
  #draw(): void {
    const view = this.#view;
    if (this.isClosed || view.layers.length + view.marks.length === 0) return this.#overlay?.hide();
    const moment = this.#video.seeking ? undefined : this.#moments.current;
    const shown = [...this.#pictures.values()].find((picture) => {
      if (!moment || !picture || !isOnTime(moment, picture.mediaTime, picture.duration)) return false;
      return isOfSize(moment, picture.info.format.visibleRect, picture.info.format.pixelAspectRatio);
    });
    try {
      (this.#overlay ??= new LayerOverlay(this.#video)).show({
        view,
        ...timed(this.#video, shown, this.#moments.isMoving),
      });
    } catch (error) {
      this.#report(error);
    }
  }

  #state(): VideoState {
    const video = this.#video;
    const { paused, ended, seeking, readyState, currentTime, duration, playbackRate, volume, muted } = video;
    const { videoWidth, videoHeight, currentSrc } = video;
    const { current, isMoving, problem } = this.#moments;
    return {
      paused,
      ended,
      seeking,
      readyState,
      currentTime,
      duration,
      playbackRate,
      volume,
      muted,
      videoWidth,
      videoHeight,
      currentSrc: /^(https?|file):/.test(currentSrc) ? currentSrc : '',
      buffered: spansOf(video.buffered),
      seekable: spansOf(video.seekable),
      dropped: video.getVideoPlaybackQuality().droppedVideoFrames,
      isMoving,
      moment: seeking ? undefined : current,
      lost: seeking ? undefined : problem?.message,
    };
  }
}

function spansOf(ranges: TimeRanges): [number, number][] {
  return Array.from({ length: ranges.length }, (_, at) => [ranges.start(at), ranges.end(at)]);
}
