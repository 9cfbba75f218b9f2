import { html, nothing } from 'lit';
import { ownCodecTitles } from '../../src/codecs/registry.js';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { messageOf } from '../../src/base/errors.js';
import type { Experiment } from '../../src/lab/experiment.js';
import { familyNamed } from '../../src/lab/families.js';
import { planOf } from '../../src/lab/plan.js';
import type { Plan, Question } from '../../src/lab/plan.js';
import { defineElement } from '../define-element.js';
import { AnchorChoices } from './anchor-choices.js';
import { PageElement } from '../page-element.js';
import { ToolChoices } from './tool-choices.js';

const SAMPLE = 'sample.mp4';

/** Unless the form says otherwise. Two cores encode either eight times in well under a minute. */
const USUAL_EXCERPT = { count: 17, side: 480 };
/** A wavefront needs many rows of blocks, and hardly depends on the number of frames. */
const LARGE_EXCERPT = { count: 5, side: 1280 };

/** The form of the lab page. It fires `start` with an `Experiment`, `stop`, and `edit` when its input changes. */
export class MvLabSetup extends PageElement {
  static override properties: PropertyDeclarations = {
    progress: { attribute: false },
    status: { attribute: false },
    problem: { attribute: false },
    files: { state: true },
  };

  /** From 0 to 1 while an experiment runs. */
  declare progress: number | null;
  declare status: string;
  declare problem: string;
  declare private files: File[];
  readonly #anchor = new AnchorChoices(() => this.#edited());
  readonly #tools = new ToolChoices(
    () => this.#edited(),
    () => this.#anchor.options,
  );

  constructor() {
    super();
    this.progress = null;
    this.files = [];
  }

  /** Without files, the sample. */
  choose(files: File[]): void {
    this.files = files;
    this.#edited();
  }

  /** Runs a family on the form's clip, whatever tools are ticked. */
  startFamily(family: string): void {
    if (!this.querySelector('form')?.reportValidity()) return;
    this.#start('comparison', (structure) => [planOf({ ...structure, family })]);
  }

  get #clips(): Experiment['clips'] {
    if (this.files.length > 0) return this.files.map((file) => ({ name: file.name, source: file }));
    return [{ name: SAMPLE, source: new URL(SAMPLE, document.baseURI).href }];
  }

  protected override render(): TemplateResult {
    const isRunning = this.progress !== null;
    return html`
      <form aria-label="Experiment" @submit=${this.#onSubmit}>
        ${this.#renderClip()} ${this.#anchor.render()} ${this.#tools.render()}
        <div class="run card">
          <p class="notice" role="alert">${this.problem || nothing}</p>
          <button class="primary" aria-disabled=${isRunning}>Compare</button>
          <button name="rank" title="Compare each ticked tool alone, on all clips" ?hidden=${isRunning}>Rank</button>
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

  #focusCompare(): void {
    this.querySelector<HTMLElement>('.run .primary')?.focus();
  }

  #cancel(): void {
    this.#focusCompare();
    this.dispatchEvent(new Event('stop'));
  }

  #renderClip(): TemplateResult {
    const picker = (): HTMLInputElement => this.querySelector('[type=file]')!;
    const onPick = (): void => {
      const files = [...(picker().files ?? [])];
      if (files.length > 0) this.choose(files);
      picker().value = '';
    };
    const useSample = (): void => {
      this.choose([]);
      this.querySelector('button')!.focus();
    };
    return html`
      <fieldset class="card">
        <legend>Clip</legend>
        <div class="clip">
          <strong>${this.#clips.map(({ name }) => name).join(', ')}</strong>
          <button type="button" @click=${() => picker().click()}>Choose…</button>
          <button type="button" ?hidden=${this.files.length === 0} @click=${useSample}>Sample</button>
          <input type="file" aria-label="Video file" multiple hidden @change=${onPick} />
        </div>
        <p class="note">
          Or drop Y4M, or ${ownCodecTitles('or')} in any file that the player reads. It stays on your device.
          ${this.files.length > 1 ? 'Rank takes all clips, and a comparison the first.' : 'Choose several to rank tools over them.'}
        </p>
        <div class="fields" @input=${this.#edited}>
          <label>First frame <input name="start" type="number" min="0" value="0" required /></label>
          <label>Frames <input name="count" type="number" min="2" max="600" placeholder="To suit the run" /></label>
          <label>
            Longer side
            <select name="side">
              <option value="">To suit the run</option>
              ${[320, 480, 640, 1280].map((side) => html`<option value=${side}>Up to ${side}</option>`)}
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
    const isRanking = event.submitter?.matches('[name=rank]');
    // Its button makes room for Cancel.
    if (isRanking) this.#focusCompare();
    this.#start(isRanking ? 'ranking' : 'comparison', (structure) => {
      const entries = isRanking ? this.#tools.entries : [this.#tools.options];
      if (entries.flat().length === 0) throw new Error('Tick at least one tool.');
      return entries.map((tools) => planOf({ ...structure, anchor: this.#anchor.options, tools }));
    });
  }

  /** `plansFor` throws what is wrong with the form. */
  #start(kind: Experiment['kind'], plansFor: (structure: Question) => Plan[]): void {
    const { start, count, side, bFrames } = Object.fromEntries(new FormData(this.querySelector('form') ?? undefined));
    let plans: Plan[];
    try {
      plans = plansFor({ bFrames: bFrames ? Number(bFrames) : undefined });
    } catch (error) {
      this.problem = messageOf(error);
      return;
    }
    const usual = familyNamed(plans[0].family)?.purpose === 'waits' ? LARGE_EXCERPT : USUAL_EXCERPT;
    const detail: Experiment = {
      kind,
      clips: this.#clips,
      plans,
      frames: { start: Number(start), end: Number(start) + Number(count || usual.count) },
      longestSide: Number(side || usual.side),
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
