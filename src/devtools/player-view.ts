// What the panel shows for the chosen player. Each kind of player has a view.

import { html } from 'lit';
import type { TemplateResult } from 'lit';
import type { PictureLayout } from '../blocks/block-tables.js';
import { reloadAndRecord } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';

export interface PlayerView {
  readonly player: ListedPlayer;
  /** Present if the layers are the panel's, and not the page's. */
  readonly layers?: readonly string[];
  /** Of the latest block data. It tells which layers have a meaning. */
  readonly layout?: PictureLayout | undefined;
  setLayers?(layers: readonly string[]): void;
  /** Hears what the latest list says of its player. */
  update?(player: ListedPlayer): void;
  render(): TemplateResult;
  close(): void;
}

export interface ViewHost {
  changed(): void;
  /** Puts a new view of the same player in its place. */
  restart(): void;
}

export const TOO_LATE = 'Recording began after this player had started, so its data is missing. Reload and record.';

export function renderReload(): TemplateResult {
  const title = 'Reload the page, and record its videos from the start';
  return html`<button class="chip" title=${title} @click=${reloadAndRecord}>Reload and record</button>`;
}

export function renderProblem(problem: string): TemplateResult {
  return html`<p class="problem" role="alert">${problem}</p>`;
}
