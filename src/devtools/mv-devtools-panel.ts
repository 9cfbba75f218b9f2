import { css, html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { defineElement } from '../../components/define-element.js';
import '../../components/inspector/mv-inspector.js';
import { panelStyles } from '../../components/inspector/panel-styles.js';
import { LAYERS, parseLayers } from '../render/layers/index.js';
import { callAgent, listPlayers, revealPlayer } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';
import { poll } from './poll.js';
import { RemotePort } from './remote-port.js';

const LIST_PAUSE_MS = 500;

/** Lists the players of the inspected page, and shows the inspector for one of them. */
export class MvDevtoolsPanel extends LitElement {
  static override styles: CSSResultGroup = [
    panelStyles,
    css`
      :host {
        --mv-inspector-height: max(480px, 100vh - 16px);
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        align-items: start;
        gap: 8px;
        padding: 8px;
      }
      ul {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr));
        gap: 6px;
        max-height: 40vh;
        padding: 0;
        overflow: auto;
        list-style: none;
      }
      @media (width >= 1200px) {
        :host {
          grid-template-columns: 250px minmax(0, 1fr);
        }
        ul {
          max-height: calc(100vh - 16px);
        }
      }
      mv-inspector {
        border-radius: 8px;
      }
      li {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto;
        align-items: start;
        align-content: start;
        gap: 6px;
        padding: 8px;
        border: 1px solid var(--line);
        border-radius: 8px;
      }
      li:has([aria-current='true']) {
        border-color: var(--accent);
        background: var(--wash);
      }
      button {
        padding: 0;
        border: 0;
        border-radius: 5px;
        background: none;
        color: inherit;
        font: inherit;
        cursor: pointer;
      }
      .choose {
        text-align: left;
      }
      .choose > * {
        display: block;
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      code {
        font: 600 12px/1.5 var(--mono);
      }
      .layers {
        display: flex;
        flex-wrap: wrap;
        grid-column: 1 / -1;
        gap: 3px;
      }
      .chip {
        min-width: 24px;
        height: 24px;
        padding: 0 5px;
        border: 1px solid var(--line);
        font-size: 11px;
      }
      .chip:hover {
        border-color: var(--accent);
      }
      .chip[aria-pressed='true'] {
        border-color: var(--accent);
        background: var(--accent);
        color: var(--on-accent);
      }
      .empty {
        grid-column: 1 / -1;
        padding-block: 30vh 0;
        font-size: 13px;
        text-align: center;
      }
    `,
  ];

  #players: ListedPlayer[] | undefined;
  #port: RemotePort | undefined;
  #problem: string | undefined;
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
  }

  async #refresh(): Promise<void> {
    const switchCount = this.#switchCount;
    const players = await listPlayers();
    if (switchCount !== this.#switchCount) return;
    this.#players = players;
    const chosen = this.#port?.player;
    const same = players.find(({ id }) => id === chosen?.id);
    if (!same) this.#choose(players.find(({ selector }) => selector === chosen?.selector) ?? players[0]);
    // The page may have loaded mv-video since.
    else if (this.#problem && same.state !== chosen?.state) this.#choose(same);
    this.requestUpdate();
  }

  #choose(player: ListedPlayer | undefined): void {
    const failed = (problem: string): void => {
      this.#problem = problem;
      this.requestUpdate();
    };
    this.#port = player && new RemotePort(player, { expired: () => this.#choose(player), failed });
    this.#problem = undefined;
    this.requestUpdate();
  }

  #switchLayer(player: ListedPlayer, layer: string): void {
    const layers = parseLayers(player.overlay);
    player.overlay = (layers.includes(layer) ? layers.filter((name) => name !== layer) : [...layers, layer]).join(' ');
    this.#switchCount++;
    void callAgent(player.frame, 'setOverlay', player.id, player.overlay);
    this.requestUpdate();
  }

  protected override render(): TemplateResult | typeof nothing {
    if (!this.#players) return nothing;
    if (!this.#port) {
      return html`<p class="empty" role="status">
        This page has no <code>&lt;mv-video&gt;</code> element. Players show up here as they are added.
      </p>`;
    }
    return html`
      <ul aria-label="Players">
        ${repeat(
          this.#players,
          ({ id }) => id,
          (player) => this.#renderPlayer(player),
        )}
      </ul>
      ${
        this.#problem
          ? html`<p class="problem" role="alert">${this.#problem}</p>`
          : html`<mv-inspector remote .port=${this.#port}></mv-inspector>`
      }
    `;
  }

  #renderPlayer(player: ListedPlayer): TemplateResult {
    const { id, selector, source, width, height, state, overlay } = player;
    const isChosen = id === this.#port?.player.id;
    const layers = parseLayers(overlay);
    const details = [fileNameOf(source), width > 0 && `${width}×${height}`, state].filter(Boolean).join(' · ');
    const chips = LAYERS.map(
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
      <button class="choose" title=${details} aria-current=${isChosen} @click=${() => isChosen || this.#choose(player)}>
        <code>${selector}</code> <span class="muted">${details}</span>
      </button>
      <button class="chip" title="Select it in the Elements panel" @click=${() => revealPlayer(player)}>Reveal</button>
      <div class="layers" role="group" aria-label="Layers of ${selector}">${chips}</div>
    </li>`;
  }
}

function fileNameOf(source: string): string {
  return source.startsWith('data:') ? 'data URL' : (source.split(/[?#]/)[0].split('/').at(-1) ?? '');
}

defineElement('mv-devtools-panel', MvDevtoolsPanel);
