import { html, nothing } from 'lit';
import { ownCodecTitles } from '../../src/codecs/registry.js';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { codingOf } from '../../src/encoder/settings.js';
import type { Experiment } from '../../src/lab/experiment.js';
import { defineElement } from '../define-element.js';
import { PageElement } from './page-element.js';
import { ToolChoices } from './tool-choices.js';

const SAMPLE = 'sample.mp4';

/** The form of the lab page. It fires `start` with an `Experiment`, `stop`, and `edit` when its input changes. */
export class MvLabSetup extends PageElement {
  static override properties: PropertyDeclarations = {
    progress: { attribute: false },
    status: { attribute: false },
    problem: { attribute: false },
    file: { state: true },
  };

  /** From 0 to 1 while an experiment runs. */
  declare progress: number | null;
  declare status: string;
  declare problem: string;
  declare private file: File | undefined;
  readonly #tools = new ToolChoices(() => this.#edited());

  constructor() {
    super();
    this.progress = null;
  }

  get clipName(): string {
    return this.file?.name ?? SAMPLE;
  }

  /** Without a file, the sample. */
  choose(file?: File): void {
    this.file = file;
    this.#edited();
  }

  protected override render(): TemplateResult {
    const isRunning = this.progress !== null;
    return html`
      <form aria-label="Experiment" @submit=${this.#onSubmit}>
        ${this.#renderClip()} ${this.#tools.render()}
        <div class="run card">
          <p class="notice" role="alert">${this.problem || nothing}</p>
          <button class="primary" aria-disabled=${isRunning}>Compare</button>
          <div>
            <span role="status">${this.status}</span>
            ${isRunning ? html`<progress aria-label="Progress" value=${this.progress || nothing}></progress>` : nothing}
          </div>
          ${isRunning ? html`<button type="button" @click=${this.#cancel}>Cancel</button>` : nothing}
        </div>
      </form>
    `;
  }

  #edited(): void {
    this.problem = '';
    this.requestUpdate();
    this.dispatchEvent(new Event('edit'));
  }

  #cancel(): void {
    this.querySelector<HTMLElement>('.run .primary')?.focus();
    this.dispatchEvent(new Event('stop'));
  }

  #renderClip(): TemplateResult {
    const picker = (): HTMLInputElement => this.querySelector('[type=file]')!;
    const onPick = (): void => {
      if (picker().files?.length) this.choose(picker().files![0]);
      picker().value = '';
    };
    const useSample = (): void => {
      this.choose();
      this.querySelector('button')!.focus();
    };
    return html`
      <fieldset class="card">
        <legend>Clip</legend>
        <div class="clip">
          <strong>${this.clipName}</strong>
          <button type="button" @click=${() => picker().click()}>Choose…</button>
          <button type="button" ?hidden=${!this.file} @click=${useSample}>Sample</button>
          <input type="file" aria-label="Video file" hidden @change=${onPick} />
        </div>
        <p class="note">
          Or drop Y4M, or ${ownCodecTitles('or')} in any file that the player reads. It stays on your device.
        </p>
        <div class="fields" @input=${this.#edited}>
          <label>First frame <input name="start" type="number" min="0" value="0" required /></label>
          <label>Frames <input name="count" type="number" min="2" max="600" value="17" required /></label>
          <label>
            Longer side
            <select name="side">
              ${[320, 480, 640, 1280].map((side) => html`<option value=${side} ?selected=${side === 480}>Up to ${side}</option>`)}
              <option value="Infinity">As it is</option>
            </select>
          </label>
          <label>
            Structure
            <select name="bFrames">
              <option value="">To suit the tools</option>
              <option value="0">Low-delay P</option>
              <option value="3">3 B frames</option>
              <option value="7">7 B frames</option>
            </select>
          </label>
        </div>
      </fieldset>
    `;
  }

  #onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (this.progress !== null) return;
    const { start, count, side, bFrames } = Object.fromEntries(new FormData(event.target as HTMLFormElement));
    const coding = { tools: this.#tools.options, bFrames: bFrames ? Number(bFrames) : undefined };
    try {
      if (coding.tools.length === 0) throw new Error('Tick at least one tool.');
      codingOf(coding);
    } catch (error) {
      this.problem = (error as Error).message;
      return;
    }
    const detail: Experiment = {
      source: this.file ?? new URL(SAMPLE, document.baseURI).href,
      frames: { start: Number(start), end: Number(start) + Number(count) },
      longestSide: Number(side),
      coding,
    };
    this.dispatchEvent(new CustomEvent('start', { detail }));
  }
}

defineElement('mv-lab-setup', MvLabSetup);

declare global {
  interface HTMLElementTagNameMap {
    'mv-lab-setup': MvLabSetup;
  }
}
