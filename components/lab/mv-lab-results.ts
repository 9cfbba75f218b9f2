import { html } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import type { Findings } from '../../src/lab/experiment.js';
import { jsonOf, reportOf } from '../../src/lab/summary.js';
import { defineElement } from '../define-element.js';
import { renderComparison } from './comparison-view.js';
import { PageElement } from '../page-element.js';
import { renderRanking } from './ranking-view.js';

/** What an experiment came to: a comparison or a ranking. */
export class MvLabResults extends PageElement {
  static override properties: PropertyDeclarations = { result: { state: true }, isAside: { state: true } };

  declare private result: Findings['result'] | undefined;
  declare private isAside: boolean;
  readonly #urls = new Map<Blob, string>();
  #report = new Blob();

  async show(result: Findings['result']): Promise<void> {
    for (const url of this.#urls.values()) URL.revokeObjectURL(url);
    this.#urls.clear();
    const report = 'ranking' in result ? jsonOf(result) : reportOf(result.comparison);
    this.#report = new Blob([report], { type: 'application/json' });
    this.result = result;
    await this.#bringOut();
  }

  /** Hides a result that the form no longer describes. It may have taken long, so the user can have it back. */
  putAside(): void {
    this.isAside = true;
  }

  async #bringOut(): Promise<void> {
    this.isAside = false;
    await this.updateComplete;
    this.querySelector('h2')?.focus({ preventScroll: true });
    this.querySelector('section')?.scrollIntoView({ block: 'nearest' });
  }

  protected override render(): TemplateResult {
    const { result } = this;
    if (!result) return INTRODUCTION;
    if (this.isAside)
      return html`${INTRODUCTION}
        <p class="wide"><button @click=${this.#bringOut}>Show the previous result</button></p>`;
    const reportUrl = this.#urlOf(this.#report);
    return 'ranking' in result ? renderRanking(result, reportUrl) : renderComparison(result, reportUrl, this.#urlOf);
  }

  readonly #urlOf = (file: Blob): string => {
    const url = this.#urls.get(file) ?? URL.createObjectURL(file);
    this.#urls.set(file, url);
    return url;
  };
}

const INTRODUCTION = html`
  <section class="card wide introduction" aria-labelledby="introduction">
    <h2 id="introduction">What is a coding idea worth?</h2>
    <ol>
      <li>
        <b>Click one of the four cards.</b> A piece of the clip is encoded with the idea, and as it was done before.
      </li>
      <li><b>Read what it bought,</b> in bits, in waiting or in memory traffic, and see where in the picture.</li>
      <li><b>Try your own.</b> Choose clips and tick tools. Compare them together, or rank them one by one.</li>
    </ol>
  </section>
`;

defineElement('mv-lab-results', MvLabResults);

declare global {
  interface HTMLElementTagNameMap {
    'mv-lab-results': MvLabResults;
  }
}
