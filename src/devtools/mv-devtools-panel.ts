import { html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { defineElement } from '../../components/define-element.js';
import '../../components/inspector/mv-inspector.js';
import { panelStyles } from '../../components/inspector/panel-styles.js';
import { LAYERS, parseLayers } from '../render/layers/index.js';
import { callAgent, listPlayers, poll, revealPlayer } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';
import { playerListStyles } from './player-list-styles.js';
import { RemotePort } from './remote-port.js';

const LIST_PAUSE_MS = 500;

/** Lists the players of the inspected page, and shows the inspector for one of them. */
export class MvDevtoolsPanel extends LitElement {
  static override styles: CSSResultGroup = [panelStyles, playerListStyles];

  #players: ListedPlayer[] | undefined;
  #port: RemotePort | undefined;
  #problem: string | undefined;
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
  }

  async #refresh(): Promise<void> {
    const switchCount = this.#switchCount;
    const players = await listPlayers();
    if (switchCount !== this.#switchCount) return;
    this.#players = players;
    const shown = this.#port?.player;
    const wanted = findAgain(this.#picked, players) ?? findAgain(shown, players) ?? players.at(0);
    // The page may have loaded mv-video since the problem.
    if (wanted?.id !== shown?.id || (this.#problem && wanted?.state !== shown?.state)) this.#show(wanted);
    this.requestUpdate();
  }

  #pick(player: ListedPlayer): void {
    this.#picked = player;
    if (player.id !== this.#port?.player.id) this.#show(player);
  }

  #show(player: ListedPlayer | undefined): void {
    const failed = (problem: string): void => {
      this.#problem = problem;
      this.requestUpdate();
    };
    this.#port = player && new RemotePort(player, { expired: () => this.#show(player), failed });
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
      <button class="choose" title=${details} aria-current=${isChosen} @click=${() => this.#pick(player)}>
        <code>${selector}</code> <span class="muted">${details}</span>
      </button>
      <button class="chip" title="Select it in the Elements panel" @click=${() => revealPlayer(player)}>Reveal</button>
      <div class="layers" role="group" aria-label="Layers of ${selector}">${chips}</div>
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
  return source.startsWith('data:') ? 'data URL' : (source.split(/[?#]/)[0].split('/').at(-1) ?? '');
}

defineElement('mv-devtools-panel', MvDevtoolsPanel);
