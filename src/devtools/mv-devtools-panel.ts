import { html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { defineElement } from '../../components/define-element.js';
import { panelStyles } from '../../components/inspector/panel-styles.js';
import { counted } from '../base/wording.js';
import { layersOnOffer, parseLayers } from '../render/layers/index.js';
import { DecoderView } from './decoder-view.js';
import { callAgent, listPlayers, poll, revealPlayer } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';
import { playerListStyles } from './player-list-styles.js';
import { renderReload } from './player-view.js';
import type { PlayerView, ViewHost } from './player-view.js';
import { TagView } from './tag-view.js';
import { VideoView } from './video-view.js';
import { viewStyles } from './view-styles.js';

const LIST_PAUSE_MS = 500;

const VIEWS = { tag: TagView, video: VideoView, decoder: DecoderView };

/** Lists the players of the inspected page, and shows the inspector for one of them. */
export class MvDevtoolsPanel extends LitElement {
  static override styles: CSSResultGroup = [panelStyles, playerListStyles, viewStyles];

  #players: ListedPlayer[] | undefined;
  #view: PlayerView | undefined;
  /** The player that the user picked. It outlasts a reload, during which the page has none or only some of its players. */
  #picked: ListedPlayer | undefined;
  #stopPolling: (() => void) | undefined;
  /** A list that was asked for before the latest switch of a layer would undo it. */
  #switchCount = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#stopPolling = poll(LIST_PAUSE_MS, () => this.#refresh());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stopPolling?.();
    this.#show(undefined);
  }

  async #refresh(): Promise<void> {
    const switchCount = this.#switchCount;
    const players = await listPlayers();
    if (switchCount !== this.#switchCount) return;
    this.#players = players;
    const shown = this.#view?.player;
    const likeliest = players.find(({ state }) => state === 'playing') ?? players.at(0);
    const wanted = findAgain(this.#picked, players) ?? findAgain(shown, players) ?? likeliest;
    if (wanted?.id !== shown?.id) this.#show(wanted);
    else if (wanted) this.#view?.update?.(wanted);
    this.requestUpdate();
  }

  #pick(player: ListedPlayer): void {
    this.#picked = player;
    if (player.id !== this.#view?.player.id) this.#show(player);
  }

  #show(player: ListedPlayer | undefined): void {
    const before = this.#view;
    const host: ViewHost = { changed: () => this.requestUpdate(), restart: () => this.#show(this.#view?.player) };
    before?.close();
    this.#view = player && new VIEWS[player.kind](player, host);
    // A <video> gets its layers from the panel, and so keeps them through another source or a reload.
    if (before?.layers && before.player.selector === player?.selector) this.#view?.setLayers?.(before.layers);
    this.requestUpdate();
  }

  #layersOf(player: ListedPlayer): readonly string[] {
    return (player.id === this.#view?.player.id && this.#view.layers) || parseLayers(player.overlay);
  }

  #switchLayer(player: ListedPlayer, layer: string): void {
    const before = this.#layersOf(player);
    const layers = before.includes(layer) ? before.filter((name) => name !== layer) : [...before, layer];
    if (player.kind === 'video') {
      this.#pick(player);
      this.#view?.setLayers?.(layers);
    } else {
      player.overlay = layers.join(' ');
      this.#switchCount++;
      void callAgent(player.frame, 'setOverlay', player.id, player.overlay);
    }
    this.requestUpdate();
  }

  protected override render(): TemplateResult | typeof nothing {
    if (!this.#players) return nothing;
    if (!this.#view) {
      return html`<div class="empty">
        <p role="status">This page has no video. Players and decoders show up here as they are added.</p>
        ${renderReload()}
      </div>`;
    }
    return html`
      <ul aria-label="Players">
        ${repeat(
          this.#players,
          ({ id }) => id,
          (player) => this.#renderPlayer(player),
        )}
      </ul>
      ${keyed(this.#view, this.#view.render())}
    `;
  }

  #renderPlayer(player: ListedPlayer): TemplateResult {
    const { id, kind, selector, source, width, height, state, chunkCount } = player;
    const isChosen = id === this.#view?.player.id;
    const layers = this.#layersOf(player);
    const chunks = chunkCount !== undefined && counted(chunkCount, 'chunk');
    const details = [fileNameOf(source), width > 0 && `${width}×${height}`, chunks, state].filter(Boolean).join(' · ');
    const chips = layersOnOffer(layers, isChosen ? this.#view?.layout : undefined).map(
      ({ name, legend }) =>
        html`<button
          class="chip"
          title=${legend.title}
          aria-pressed=${layers.includes(name)}
          @click=${() => this.#switchLayer(player, name)}
        >
          ${name}
        </button>`,
    );
    return html`<li>
      <button class="choose" title=${details} aria-current=${isChosen} @click=${() => this.#pick(player)}>
        <code>${selector}</code> <span class="muted">${details}</span>
      </button>
      ${
        kind === 'decoder'
          ? nothing
          : html`<button class="chip" title="Select it in the Elements panel" @click=${() => revealPlayer(player)}>
                Reveal
              </button>
              <div class="layers" role="group" aria-label="Layers of ${selector}">${chips}</div>`
      }
    </li>`;
  }
}

/** The same element, or else the one that has taken its place. */
function findAgain(player: ListedPlayer | undefined, players: ListedPlayer[]): ListedPlayer | undefined {
  if (!player) return undefined;
  const namesakes = players.filter(({ selector }) => selector === player.selector);
  return (
    players.find(({ id }) => id === player.id) ??
    namesakes.find(({ source }) => source === player.source) ??
    namesakes.at(0)
  );
}

function fileNameOf(source: string): string {
  const scheme = /^(data|blob):/.exec(source)?.[1];
  return scheme ? `${scheme} URL` : (source.split(/[?#]/)[0].split('/').at(-1) ?? '');
}

defineElement('mv-devtools-panel', MvDevtoolsPanel);
