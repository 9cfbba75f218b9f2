import { html } from 'lit';
import type { TemplateResult } from 'lit';
import '../../components/inspector/mv-inspector.js';
import type { PictureLayout } from '../blocks/block-tables.js';
import type { ListedPlayer } from './inspected-page.js';
import { renderProblem } from './player-view.js';
import type { PlayerView, ViewHost } from './player-view.js';
import { RemotePort } from './remote-port.js';

/** An `<mv-video>`, which decodes in the page. */
export class TagView implements PlayerView {
  readonly #port: RemotePort;
  #problem: string | undefined;

  constructor(
    public player: ListedPlayer,
    private readonly host: ViewHost,
  ) {
    const failed = (problem: string): void => {
      this.#problem = problem;
      host.changed();
    };
    this.#port = new RemotePort(player, { expired: host.restart, failed });
  }

  get layout(): PictureLayout | undefined {
    return this.#port.layout;
  }

  update(player: ListedPlayer): void {
    // The page may have loaded mv-video since the problem.
    const mayHavePassed = this.#problem && player.state !== this.player.state;
    this.player = player;
    if (mayHavePassed) this.host.restart();
  }

  render(): TemplateResult {
    return this.#problem
      ? renderProblem(this.#problem)
      : html`<mv-inspector remote .port=${this.#port}></mv-inspector>`;
  }

  /** The session ends when the inspector leaves the panel. */
  close(): void {}
}
