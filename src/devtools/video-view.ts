import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { saveFile } from '../../components/inspector/download.js';
import '../../components/inspector/mv-inspector.js';
import { drmError, streamError, workerError } from '../attach/video-source.js';
import { MIB } from '../base/bytes.js';
import { messageOf } from '../base/errors.js';
import type { PictureLayout } from '../blocks/block-tables.js';
import { DEFAULT_VIEW } from '../render/view.js';
import { callAgent, poll } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';
import { InspectedVideo } from './inspected-video.js';
import { renderProblem, renderReload, TOO_LATE } from './player-view.js';
import type { PlayerView, ViewHost } from './player-view.js';
import { RecordingCopy } from './recording-copy.js';
import { EXCHANGE_PAUSE_MS } from './remote-port.js';
import { renderSegments } from './segment-table.js';
import { MAX_KEPT_BYTES } from './wire.js';
import type { Obstacle, VideoExchange } from './wire.js';

const OWN_COPY = 'If you have a copy of the file, open that here.';

const EXPLANATIONS: Record<Obstacle, string> = {
  drm: drmError().message,
  late: TOO_LATE,
  stream: streamError().message,
  worker: workerError().message,
  playlist: 'The browser plays this playlist by itself, and does not tell which data it takes.',
  unreadable: `The page may play this file but not read it: its server sends no CORS headers, or the page's CSP forbids the request. ${OWN_COPY}`,
  'too-large': `This video takes more than the ${MAX_KEPT_BYTES / MIB} MiB that the panel keeps. ${OWN_COPY}`,
};

/** A page's own `<video>`. Its data is brought over to the panel, and decoded there. */
export class VideoView implements PlayerView {
  readonly #session = crypto.randomUUID();
  readonly #lifetime = new AbortController();
  #recording = new RecordingCopy();
  #pieces: Blob[] = [];
  #file: File | undefined;
  #latest: VideoExchange | undefined;
  #inspected: InspectedVideo | undefined;
  #obstacle: Obstacle | undefined;
  #firstLayers: readonly string[] = [];
  #showsSegments = false;
  #saveProblem: string | undefined;

  constructor(
    public player: ListedPlayer,
    private readonly host: ViewHost,
  ) {
    const stop = poll(EXCHANGE_PAUSE_MS, () => this.#exchange());
    this.#lifetime.signal.addEventListener('abort', stop);
  }

  get layers(): readonly string[] {
    return this.#inspected?.view.layers ?? this.#firstLayers;
  }

  get layout(): PictureLayout | undefined {
    return this.#inspected?.subject.controls.state().layout;
  }

  setLayers(layers: readonly string[]): void {
    this.#firstLayers = layers;
    if (this.#inspected) this.#inspected.view = { layers };
  }

  update(player: ListedPlayer): void {
    this.player = player;
  }

  close(): void {
    this.#lifetime.abort();
    void callAgent(this.player.frame, 'end', this.#session);
  }

  render(): TemplateResult {
    const { segments } = this.#recording;
    const tab = (name: string, showsSegments: boolean): TemplateResult =>
      html`<button
        class="chip"
        aria-pressed=${showsSegments === this.#showsSegments}
        @click=${() => this.#showSegments(showsSegments)}
      >
        ${name}
      </button>`;
    const canSave = !this.#obstacle && (this.#file !== undefined || segments.length > 0);
    return html`<div class="view">
      <div class="bar">
        ${segments.length > 0 ? [tab('Inspector', false), tab(`Segments (${segments.at(-1)?.number})`, true)] : nothing}
        <span class="problem" role="status">${this.#saveProblem}</span>
        <button class="chip" ?disabled=${!canSave} @click=${() => this.#save()}>Save recording</button>
        ${renderReload()}
      </div>
      ${this.#showsSegments ? renderSegments(segments, (time) => this.#seek(time)) : nothing}
      <div ?hidden=${this.#showsSegments}>${this.#renderInspector()}</div>
    </div>`;
  }

  #renderInspector(): TemplateResult {
    const [obstacle, inspected] = [this.#obstacle, this.#inspected];
    if (obstacle) {
      const takesCopy = !inspected && EXPLANATIONS[obstacle].endsWith(OWN_COPY);
      const chooser = html`<input
        type="file"
        aria-label="A copy of the file"
        @change=${(event: Event) => this.#takeCopy(event)}
      />`;
      return html`${renderProblem(EXPLANATIONS[obstacle])}${takesCopy ? chooser : nothing}`;
    }
    if (inspected)
      return html`<mv-inspector unclosable .port=${inspected.port}>${inspected.subject.screen.element}</mv-inspector>`;
    const { state } = this.player;
    const hasNothing = state === 'not loaded' || state === 'failed';
    const idle = state === 'failed' ? 'The browser cannot play this video.' : 'This video has loaded nothing yet.';
    const status = hasNothing ? idle : `Reading the video's data: ${(this.#byteCount / MIB).toFixed(0)} MiB`;
    return html`<p class="empty" role="status">${status}</p>`;
  }

  get #byteCount(): number {
    return this.#pieces.reduce((sum, { size }) => sum + size, this.#recording.byteCount);
  }

  async #exchange(): Promise<void> {
    const { frame, id } = this.player;
    const orders = this.#inspected?.takeOrders() ?? { commands: [], view: DEFAULT_VIEW, pictures: [] };
    const exchange = await callAgent(frame, 'follow', id, this.#session, orders);
    if (!exchange || this.#lifetime.signal.aborted) return;
    if (exchange.isNew && this.#latest) return this.host.restart();
    this.#latest = exchange;
    // A copy of the file helps only where the page could not read it.
    if (!this.#file || exchange.obstacle === 'drm') this.#obstacle ??= exchange.obstacle;
    if (!this.#obstacle) await this.#take(exchange);
    this.host.changed();
  }

  async #take({ state, source, events, pieces, notice }: VideoExchange): Promise<void> {
    for (const event of events) await this.#recording.add(event);
    if (pieces.length > 0) this.#pieces.push(new Blob(pieces as BlobPart[]));
    if (this.#byteCount > MAX_KEPT_BYTES) {
      [this.#obstacle, this.#pieces, this.#recording] = ['too-large', [], new RecordingCopy()];
      return;
    }
    if (source === 'file') this.#file ??= new File(this.#pieces.splice(0), fileNameFor(state.currentSrc));
    if (!this.#inspected && (source || this.#file) && !this.#lifetime.signal.aborted) {
      const data = this.#file ? { file: this.#file, credentials: 'omit' as const } : { recording: this.#recording };
      this.#inspected = new InspectedVideo(state, data, this.#lifetime.signal);
      this.setLayers(this.#firstLayers);
    }
    this.#inspected?.element.take(state);
    if (notice) this.#inspected?.subject.controls.notify(notice);
  }

  #takeCopy({ target }: Event): void {
    this.#file = (target as HTMLInputElement).files?.[0];
    if (this.#file) [this.#obstacle, this.#pieces] = [undefined, []];
  }

  #showSegments(isOn: boolean): void {
    this.#showsSegments = isOn;
    this.host.changed();
  }

  #seek(time: number): void {
    if (this.#inspected) this.#inspected.element.currentTime = time;
  }

  async #save(): Promise<void> {
    try {
      const { recordedFiles } = await import('./recorded-files.js');
      const files = this.#file ? [this.#file] : await recordedFiles(this.#recording.groups);
      for (const file of files) saveFile(file.name, file);
      this.#saveProblem = files.length > 0 ? undefined : 'No pictures are buffered.';
    } catch (error) {
      this.#saveProblem = messageOf(error);
    }
    this.host.changed();
  }
}

/** The page chooses no name that would make the file anything but a video. */
function fileNameFor(address: string): string {
  return /[\w.-]+\.(mp4|m4v|mov|webm|mkv|ts)$/i.exec(address.split(/[?#]/)[0])?.[0] ?? 'recording.mp4';
}
