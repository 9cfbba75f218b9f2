import { html, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { FAMILIES } from '../../src/lab/families.js';
import { defineElement } from '../define-element.js';
import { PageElement } from '../page-element.js';

/** A card for each family. A click fires `choose` with its name. */
export class MvLabFamilies extends PageElement {
  static override properties: PropertyDeclarations = { current: { attribute: false }, progress: { attribute: false } };

  /** The family that is running, or whose result is shown. */
  declare current: string | undefined;
  /** From 0 to 1 while it runs. */
  declare progress: number | null;

  protected override render(): TemplateResult[] {
    return FAMILIES.map(({ name, title, idea }) => {
      const isRunning = name === this.current && this.progress !== null;
      const choose = (): unknown => isRunning || this.dispatchEvent(new CustomEvent('choose', { detail: name }));
      return html`<button class="card" aria-current=${name === this.current} @click=${choose}>
        <b>${title}</b> <span>${idea}</span>
        ${
          isRunning
            ? html`<progress aria-hidden="true" value=${this.progress || nothing}></progress>`
            : html`<span class="go">Measure it</span>`
        }
      </button>`;
    });
  }
}

defineElement('mv-lab-families', MvLabFamilies);

declare global {
  interface HTMLElementTagNameMap {
    'mv-lab-families': MvLabFamilies;
  }
}
