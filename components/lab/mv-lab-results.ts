import { html, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { isExperimental, parseTools } from '../../src/encoder/coding-tools.js';
import type { Comparison, Side } from '../../src/lab/comparison.js';
import type { Outcome } from '../../src/lab/experiment.js';
import { conditionsOf, figuresOf, shareOf, signedPercent, usageOf, verdictOf } from '../../src/lab/summary.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import './mv-rd-chart.js';
import './mv-side-by-side.js';
import { PageElement } from './page-element.js';

const SIDE_NAMES: Record<Side, string> = { anchor: 'anchor', test: 'tools' };

/** What an experiment came to: the verdict, the curves, the figures, the players and the downloads. */
export class MvLabResults extends PageElement {
  static override properties: PropertyDeclarations = { outcome: { state: true }, isAside: { state: true } };

  declare private outcome: Outcome | undefined;
  declare private isAside: boolean;
  #clipName = '';
  readonly #urls = new Map<Blob, string>();
  #report = new Blob();

  async show(clipName: string, outcome: Outcome): Promise<void> {
    for (const url of this.#urls.values()) URL.revokeObjectURL(url);
    this.#urls.clear();
    this.#clipName = clipName;
    this.#report = new Blob([JSON.stringify(outcome.comparison, null, 2)], { type: 'application/json' });
    this.outcome = outcome;
    await this.#bringOut();
  }

  /** Hides a result that the form no longer describes. It may have taken long, so the user can have it back. */
  putAside(): void {
    this.isAside = true;
  }

  async #bringOut(): Promise<void> {
    this.isAside = false;
    await this.updateComplete;
    this.querySelector('h2')!.focus();
  }

  protected override render(): TemplateResult {
    if (!this.outcome) return INTRODUCTION;
    if (this.isAside)
      return html`${INTRODUCTION}
        <p class="wide"><button @click=${this.#bringOut}>Show the previous result</button></p>`;
    const { comparison } = this.outcome;
    return html`
      ${this.#renderVerdict(comparison)}
      <section class="card wide" aria-labelledby="players">
        <h3 id="players">Side by side</h3>
        ${keyed(this.outcome, html`<mv-side-by-side .outcome=${this.outcome}></mv-side-by-side>`)}
      </section>
      <section class="card" aria-labelledby="curves">
        <h3 id="curves">Rate and distortion</h3>
        <p class="note"><span class="key anchor">Anchor</span> <span class="key">With tools</span></p>
        <mv-rd-chart role="img" aria-label="Luma PSNR over bit rate" .comparison=${comparison}></mv-rd-chart>
      </section>
      <section class="card" aria-labelledby="figures">
        <h3 id="figures">Figures and streams</h3>
        ${this.#renderPoints(this.outcome)} ${renderFigures(comparison)}
      </section>
    `;
  }

  #renderVerdict(comparison: Comparison): TemplateResult {
    const { bdRate, tools, test } = comparison;
    const figure = (name: string, value: string): TemplateResult =>
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
      </div>`;
    return html`
      <section class="card wide verdict" aria-labelledby="verdict">
        <div>
          <h2 id="verdict" tabindex="-1">${verdictOf(comparison)}</h2>
          <p class="note">
            <b>${tools.join(' ')}</b> on ${this.#clipName}: ${conditionsOf(comparison)}.
            <a href=${this.#urlOf(this.#report)} download="${this.#stem}-comparison.json">Save as JSON</a>
          </p>
        </div>
        <dl>
          ${figure('BD-rate, luma', signedPercent(bdRate.y, 2))} ${figure('BD-rate, YUV', signedPercent(bdRate.yuv, 2))}
          ${usageOf(test).map((usage) => figure(`${usage.tool} chosen in`, shareOf(usage)))}
        </dl>
      </section>
    `;
  }

  #renderPoints({ comparison, streams }: Outcome): TemplateResult {
    const playsOnlyHere = isExperimental(parseTools(comparison.tools));
    const cell = (side: Side, index: number): TemplateResult => {
      const { qp, kilobitsPerSecond, psnr } = comparison[side][index];
      const name = `${this.#stem}-${SIDE_NAMES[side]}-qp${qp}.mp4`;
      const caution = playsOnlyHere && side === 'test' ? ', which plays only in mv-video' : '';
      return html`<td>
        <div class="point">
          <span
            ><span>${kilobitsPerSecond.toFixed(1)} <small>kbit/s</small></span>
            <span>${psnr.y.toFixed(2)} <small>dB</small></span></span
          >
          <a href=${this.#urlOf(streams[side][index])} download=${name} title="Download ${name}${caution}"
            >${icon('download')}</a
          >
        </div>
      </td>`;
    };
    const rows = comparison.anchor.map(
      ({ qp }, index) =>
        html`<tr>
          <th scope="row">${qp}</th>
          ${cell('anchor', index)}${cell('test', index)}
        </tr>`,
    );
    const caution = html`<p class="caution">
      The streams with tools are experimental, and play only in mv-video. The anchors are standard HEVC.
    </p>`;
    return html`${playsOnlyHere ? caution : nothing}${table(['QP', 'Anchor', 'With tools'], rows)}`;
  }

  get #stem(): string {
    return this.#clipName.replace(/\.[^.]*$/, '');
  }

  #urlOf(blob: Blob): string {
    if (!this.#urls.has(blob)) this.#urls.set(blob, URL.createObjectURL(blob));
    return this.#urls.get(blob)!;
  }
}

function renderFigures(comparison: Comparison): TemplateResult {
  const rows = figuresOf(comparison).map(
    ({ name, unit, anchor, test, change }) =>
      html`<tr>
        <th scope="row">${name} <small>${unit}</small></th>
        ${[anchor, test, change].map((text) => html`<td>${text}</td>`)}
      </tr>`,
  );
  return table(['Over the four QPs', 'Anchor', 'Tools', 'Change'], rows);
}

function table(heads: string[], rows: TemplateResult[]): TemplateResult {
  return html`<table>
    <thead>
      <tr>
        ${heads.map((head) => html`<th scope="col">${head}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

const INTRODUCTION = html`
  <section class="card wide introduction" aria-labelledby="introduction">
    <h2 id="introduction">What does a coding idea save?</h2>
    <ol>
      <li><b>Choose a clip and tools.</b> A short, small piece of it gives an answer in seconds.</li>
      <li>
        <b>Compare.</b> The clip is encoded at QP 22, 27, 32 and 37: with the tools, and without them as the anchor.
      </li>
      <li><b>Look closer.</b> Read the curves, step through both streams together, and download them.</li>
    </ol>
  </section>
`;

defineElement('mv-lab-results', MvLabResults);

declare global {
  interface HTMLElementTagNameMap {
    'mv-lab-results': MvLabResults;
  }
}
