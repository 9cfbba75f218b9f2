import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { ControlsRequest, ControlsState } from '../../src/inspector/controls.js';
import { STALL_MESSAGE } from '../controls-common.js';
import { icon } from '../icons.js';

/** The error, stall or notice over the picture. The docked controls show none of them. */
export function renderMessages(state: ControlsState, ask: (request: ControlsRequest) => void): TemplateResult {
  const { notice, error, canRetry, stalled, ready } = state;
  const dismiss = (type: 'dismiss-error' | 'dismiss-notice'): TemplateResult =>
    html`<button class="icon quiet" aria-label="Dismiss" @click=${() => ask({ type })}>${icon('close')}</button>`;
  const retry = html`<button @click=${() => ask({ type: 'retry' })}>Try again</button>`;
  // Without a picture behind it, an error is all there is to see.
  const errorBox = html`<p class="message failure">
    <span role="alert">${error}</span>${canRetry ? retry : nothing}${ready ? dismiss('dismiss-error') : nothing}
  </p>`;
  const stallBox = html`<p class="message stall">${STALL_MESSAGE}</p>`;
  const noticeBox = html`<p class="message"><span>${notice}</span>${dismiss('dismiss-notice')}</p>`;
  return html`<div class="messages">
    ${error ? errorBox : nothing}
    <div role="status">${stalled ? stallBox : notice && !error ? noticeBox : nothing}</div>
  </div>`;
}
