import { html, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { counted } from '../../src/blocks/block-text.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { middleOf } from '../../src/render/geometry.js';
import { defineElement } from '../define-element.js';
import { PageElement } from '../page-element.js';
import { isPlayable, nameOf, ROLE_NAMES } from './compared.js';
import type { Compared, ComparedSide, Inputs, Place } from './compared.js';
import { ErrorMaps, psnrAt, worstPointOf } from './error-maps.js';
import type { SideMaps } from './error-maps.js';
import './mv-compare-view.js';
import type { MvCompareView } from './mv-compare-view.js';
import { closeUpOf } from './navigation.js';
import { renderTimeline } from './quality-timeline.js';
import type { Metric } from './quality-timeline.js';
import { figuresOf, verdictOf } from './summary-words.js';
import { numberIn } from './view-controls.js';
import type { ViewSide } from './view-state.js';

/** One finished comparison: its verdict and notes, the way to its worst places, and the view. */
export class MvComparison extends PageElement {
  static override properties: PropertyDeclarations = {
    metric: { state: true },
    judged: { state: true },
    rank: { state: true },
  };

  readonly view: MvCompareView = document.createElement('mv-compare-view');
  declare private metric: Metric;
  /** The side whose worst places the buttons lead to. */
  declare private judged: number;
  /** Which of them is on screen. */
  declare private rank: number | undefined;
  readonly #compared: Compared;
  readonly #maps: ErrorMaps;
  /** The place whose block was shown last. */
  #explained: Place | undefined;

  constructor(compared: Compared, inputs: Inputs, measure: (position: number) => Promise<SideMaps>) {
    super();
    this.#compared = compared;
    this.#maps = new ErrorMaps(compared, measure, () => this.requestUpdate());
    Object.assign(this, { metric: 'psnr', judged: 1 });
    const { sides, facts } = compared;
    const shown = sides.filter(isPlayable);
    const { view } = this;
    view.sides = shown.flatMap((side) => viewSideOf(side, inputs));
    view.count = compared.reference.indices.length;
    view.size = { width: facts.width, height: facts.height };
    view.maps = this.#maps.viewMaps;
    view.measure = (position, area) => shown.map((side) => this.#psnrOf(side, position, area));
    view.addEventListener('statechange', () => {
      if (view.state.position !== this.#place?.position) this.rank = undefined;
    });
  }

  get #place(): Place | undefined {
    return this.rank === undefined ? undefined : this.#compared.sides[this.judged].worst[this.rank];
  }

  #psnrOf(side: ComparedSide, position: number, area: Rect): number | null | undefined {
    const map = this.#maps.at(position)[this.#compared.sides.indexOf(side)];
    return map && psnrAt(map, area);
  }

  protected override willUpdate(): void {
    const choose = (metric: Metric): void => void (this.metric = metric);
    this.view.timeline = (position, goTo) =>
      renderTimeline(this.#compared, { position, goTo, metric: this.metric, choose });
  }

  protected override render(): TemplateResult {
    const { facts, sides } = this.#compared;
    const unshown = sides.filter((side) => !isPlayable(side));
    const notes = [
      ...facts.notes,
      ...unshown.map(
        (side) => `${ROLE_NAMES[side.role]} is Y4M (${figuresOf(side)}), which is measured but not shown.`,
      ),
    ];
    return html`
      <div class="verdict">
        <h2 tabindex="-1">${verdictOf(this.#compared)} <small>${counted(facts.pictures, 'picture')}</small></h2>
        ${this.#renderWorst()}
      </div>
      <p class="notice" role="alert">${this.#warnings().join(' ') || nothing}</p>
      ${
        notes.length > 0
          ? html`<ul class="notes" aria-label="Notes">
              ${notes.map((note) => html`<li>${note}</li>`)}
            </ul>`
          : nothing
      }
      <div .style=${`--notes: ${notes.length}`}>${this.view}</div>
    `;
  }

  #warnings(): string[] {
    const { isAligned, isDamaged } = this.#compared.facts;
    return [
      !isAligned && 'The pictures may not belong together, so do not trust these figures.',
      isDamaged && 'An input is damaged, and its concealed pictures count.',
      this.#maps.problem,
    ].filter((warning) => typeof warning === 'string');
  }

  #renderWorst(): TemplateResult {
    const { sides } = this.#compared;
    const { worst } = sides[this.judged];
    const choose = (event: Event): void => void Object.assign(this, { judged: numberIn(event), rank: undefined });
    const whose = html`<select aria-label="Whose worst" @input=${choose}>
      ${sides.map(({ role }, at) => html`<option value=${at} .selected=${at === this.judged}>of ${ROLE_NAMES[role]}</option>`)}
    </select>`;
    const again = 'Press again for the next worst';
    return html`<div class="worst">
      <span role="status">${this.rank === undefined ? nothing : `${this.rank + 1} of ${worst.length}`}</span>
      <button title=${again} ?disabled=${worst.length === 0} @click=${this.#showWorstPicture}>Worst picture</button>
      <button class="primary" title=${again} ?disabled=${worst.length === 0} @click=${this.#showWorstBlock}>
        Worst block
      </button>
      ${sides[0].quality ? whose : nothing}
    </div>`;
  }

  #advance(): void {
    this.#explained = undefined;
    this.rank = ((this.rank ?? -1) + 1) % this.#compared.sides[this.judged].worst.length;
  }

  #showWorstPicture(): void {
    this.#advance();
    const position = this.#place?.position ?? 0;
    this.view.change({ position, map: this.view.state.map ?? 'error', pin: undefined, zoom: 1, centre: null });
  }

  /** Stays in the worst picture that is on screen, unless its block has been shown already. */
  async #showWorstBlock(): Promise<void> {
    const { view } = this;
    if (!this.#place || this.#place === this.#explained) this.#advance();
    const place = this.#place;
    if (!place) return;
    const { position, area } = place;
    view.change({ position });
    const map = area ? undefined : (await this.#maps.load(position))[this.judged];
    const point = area ? middleOf(area) : map && worstPointOf(map);
    if (!point || place !== this.#place) return;
    this.#explained = place;
    // A map would hide what the block looks like.
    view.change({ ...closeUpOf(point, this.#compared.facts), map: undefined });
    await view.updateComplete;
    view.querySelector('.why')?.scrollIntoView({ block: 'nearest' });
  }
}

function viewSideOf(side: ComparedSide, inputs: Inputs): ViewSide[] {
  const source = inputs[side.role];
  if (source === undefined) return [];
  const indices = side.pictures.map(({ index }) => index);
  return [{ name: ROLE_NAMES[side.role], title: nameOf(source), figures: figuresOf(side), source, indices }];
}

defineElement('mv-comparison', MvComparison);
