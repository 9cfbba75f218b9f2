import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { saveFile } from '../../components/inspector/download.js';
import { messageOf } from '../base/errors.js';
import { counted } from '../base/wording.js';
import { codecOfString, ownCodecTitles } from '../codecs/registry.js';
import { callAgent } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';
import { renderProblem, renderReload, TOO_LATE } from './player-view.js';
import type { PlayerView, ViewHost } from './player-view.js';
import { MAX_KEPT_BYTES } from './wire.js';
import type { DecodedChunk } from './wire.js';

const MAX_CHUNKS = 300_000;

/** A WebCodecs `VideoDecoder`. It has no place on the page and no clock, so the panel plays a copy of its chunks. */
export class DecoderView implements PlayerView {
  #files: File[] = [];
  /** How many chunks the decoder had been given when the copy was taken. */
  #takenCount = 0;
  #isTaking = false;
  #problem: string | undefined;
  #isClosed = false;

  constructor(
    public player: ListedPlayer,
    private readonly host: ViewHost,
  ) {
    void this.#take();
  }

  update(player: ListedPlayer): void {
    const hasRested = player.chunkCount === this.player.chunkCount;
    this.player = player;
    // A copy that the user may be looking at is replaced unasked only once the decoder is done.
    const isWanted = this.#files.length === 0 || (hasRested && player.state === 'closed');
    if (isWanted && this.#newCount > 0) void this.#take();
  }

  close(): void {
    this.#isClosed = true;
  }

  render(): TemplateResult {
    const update = html`<button class="chip" @click=${() => this.#take()}>
      Take ${counted(this.#newCount, 'new chunk')}
    </button>`;
    const save = (): void => this.#files.forEach((file) => saveFile(file.name, file));
    return html`<div class="view">
      <div class="bar">
        ${this.#files.length > 0 && this.#newCount > 0 ? update : nothing}
        <span></span>
        <button class="chip" ?disabled=${this.#files.length === 0} @click=${save}>Save recording</button>
        ${renderReload()}
      </div>
      ${this.#renderCopy()}
    </div>`;
  }

  get #newCount(): number {
    return (this.player.chunkCount ?? 0) - this.#takenCount;
  }

  #renderCopy(): TemplateResult {
    const { source } = this.player;
    if (!source) return renderProblem(TOO_LATE);
    const codec = codecOfString(source);
    if (!codec?.decoder)
      return renderProblem(
        `mv-video has no decoder for ${codec?.title ?? source}. It inspects ${ownCodecTitles('and')}.`,
      );
    if (this.#problem) return renderProblem(this.#problem);
    const file = this.#files.at(-1);
    // Setting the same file again would load it again.
    if (file)
      return html`<mv-video inspect controls preload="auto" .srcObject=${guard([file], () => file)}></mv-video>`;
    return html`<p class="empty" role="status">Waiting for a key chunk.</p>`;
  }

  async #take(): Promise<void> {
    if (this.#isTaking) return;
    this.#isTaking = true;
    const count = this.player.chunkCount ?? 0;
    try {
      const [{ groupsOf, recordedFiles }] = await Promise.all([
        import('./recorded-files.js'),
        import('../entries/element.js'),
      ]);
      this.#files = await recordedFiles(groupsOf(await this.#read(count)));
      this.#problem = undefined;
    } catch (error) {
      this.#problem = messageOf(error);
    }
    this.#takenCount = count;
    this.#isTaking = false;
    this.host.changed();
  }

  async #read(count: number): Promise<DecodedChunk[]> {
    const { frame, id } = this.player;
    let chunks: DecodedChunk[] = [];
    for (let [from, size] = [0, 0]; from < count && size < MAX_KEPT_BYTES && chunks.length < MAX_CHUNKS;) {
      const more = (await callAgent(frame, 'chunks', id, from)) ?? [];
      if (more.length === 0 || this.#isClosed) break;
      chunks = chunks.concat(more);
      from = more[more.length - 1].serial + 1;
      size = more.reduce((sum, { data }) => sum + data.length, size);
    }
    return chunks;
  }
}
