import { html, nothing } from 'lit';
import type { PropertyDeclarations, PropertyValues, TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { isExperimental, parseTools } from '../../src/encoder/coding-tools.js';
import type { CodingTools } from '../../src/encoder/coding-tools.js';
import { picturesPerFrame } from '../../src/encoder/settings.js';
import { hasParallelParts } from '../../src/lab/comparison.js';
import type { Outcome } from '../../src/lab/experiment.js';
import { COMPARED_QPS } from '../../src/lab/measurement.js';
import { SIDES } from '../../src/lab/plan.js';
import { purposeOf, sideNamesOf } from '../../src/lab/summary.js';
import '../compare/mv-compare-view.js';
import { numberIn } from '../compare/view-controls.js';
import { defineElement } from '../define-element.js';
import { PageElement } from '../page-element.js';
import { bitMapOf, wavefrontMapOf } from './picture-maps.js';

/** The two streams of one QP in the comparison's view, with the lab's maps. It shows one outcome in its life. */
export class MvLabStreams extends PageElement {
  static override properties: PropertyDeclarations = { qpIndex: { state: true }, isInspecting: { state: true } };

  declare outcome: Outcome;
  declare private qpIndex: number;
  declare private isInspecting: boolean;
  readonly #view = document.createElement('mv-compare-view');

  override connectedCallback(): void {
    super.connectedCallback();
    const { comparison } = this.outcome;
    const { clip, structure, family, sides } = comparison;
    const [bits, wavefront] = [bitMapOf(comparison), wavefrontMapOf(comparison)];
    const view = this.#view;
    view.count = clip.frames * picturesPerFrame(structure);
    view.maps = hasParallelParts(comparison) ? [wavefront, bits] : [bits];
    // Layers would hide a map. Who chose the tools wants to see where they act.
    const map = purposeOf(comparison) === 'waits' ? wavefront : family ? bits : undefined;
    const layers = map ? [] : ['cu', layerFor(parseTools(sides.test.tools))];
    // The first picture is intra, and most tools are about motion.
    view.change({ position: 2, layers, map: map?.name });
    Object.assign(this, { qpIndex: 1, isInspecting: false });
  }

  protected override willUpdate(): void {
    const { comparison, streams } = this.outcome;
    const names = sideNamesOf(comparison);
    this.#view.sides = SIDES.map((side) => ({ name: names[side], source: streams[side][this.qpIndex], threads: 1 }));
    this.#view.extras = html`
      <select aria-label="QP" @input=${(event: Event) => (this.qpIndex = numberIn(event))}>
        ${COMPARED_QPS.map((qp, at) => html`<option value=${at} ?selected=${at === this.qpIndex}>QP ${qp}</option>`)}
      </select>
      <button title="Open the stream with tools in the inspector" @click=${() => (this.isInspecting = true)}>
        Inspect
      </button>
    `;
  }

  protected override render(): TemplateResult {
    // Setting `srcObject` loads anew, and Lit sets an object at every render.
    const stream = guard([this.qpIndex], () => this.outcome.streams.test[this.qpIndex]);
    return html`
      ${this.#view}
      <dialog aria-label="The stream with tools" @close=${() => (this.isInspecting = false)}>
        ${this.isInspecting ? html`<mv-video controls inspect loop overlay="mv cu" .srcObject=${stream}></mv-video>` : nothing}
      </dialog>
    `;
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has('isInspecting') && this.isInspecting) this.#openInspector();
  }

  /** It takes the whole window. */
  #openInspector(): void {
    const dialog = this.querySelector('dialog')!;
    const inspector = dialog.querySelector('mv-video')!;
    const { position } = this.#view.state;
    this.#view.change({ position });
    inspector.seekToFrame(position).catch(() => {});
    // The inspector's own close button only drops the attribute.
    new MutationObserver(() => dialog.close()).observe(inspector, { attributeFilter: ['inspect'] });
    dialog.showModal();
  }
}

/** The layer that shows best what the tools do. */
function layerFor(tools: CodingTools): string {
  if (isExperimental(tools)) return 'tools';
  if (tools.bandwidth) return 'bandwidth';
  if (tools.adaptiveQp) return 'qp';
  return tools.slices * tools.tiles.width * tools.tiles.height > 1 || tools.wpp ? 'slices' : 'pu';
}

defineElement('mv-lab-streams', MvLabStreams);
