import { css, html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, PropertyValues, TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { countText } from '../../src/base/figures.js';
import type { SyntaxNode } from '../../src/codecs/syntax-node.js';
import { defineElement } from '../define-element.js';
import { panelStyles } from './panel-styles.js';

const ROW_BYTES = 8;
const PAGE_BYTES = 4 * ROW_BYTES;
/** How many bytes are also shown as bits. */
const BINARY_BYTES = 5;

/**
 * The bytes of a unit, with those of one field marked. It sends `choose` with the offset of a byte that the user picks.
 *
 * @tagname mv-hex-view
 */
export class MvHexView extends LitElement {
  static override properties: PropertyDeclarations = { unit: { attribute: false }, field: { attribute: false } };

  static override styles: CSSResultGroup = [
    panelStyles,
    css`
      :host {
        flex: none;
        padding-top: 3px;
        border-top: 1px solid var(--line);
      }
      summary {
        overflow: hidden;
        cursor: pointer;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      summary:focus-visible,
      .bytes:focus-visible {
        outline-offset: -2px;
      }
      .bytes,
      .bits {
        font: 11.5px/20px var(--mono);
        white-space: pre;
      }
      .bits {
        height: 20px;
        overflow: hidden;
      }
      .bits > span {
        margin-right: 1ch;
      }
      .bytes {
        position: relative;
        height: clamp(60px, 100vh - 600px, 160px);
        overflow: auto;
        scrollbar-width: thin;
      }
      .line {
        display: flex;
      }
      .line::before {
        margin-right: 6px;
        color: var(--muted);
        content: attr(data-offset) / '';
      }
      .line::after {
        margin-left: auto;
        padding-inline: 6px;
        color: var(--muted);
        content: attr(data-text) / '';
      }
      .byte {
        flex: 0 1 28px;
        cursor: pointer;
        text-align: center;
      }
      .part {
        background: var(--wash);
        box-shadow: inset 0 -2px var(--accent);
      }
      .whole {
        background: var(--accent);
        color: var(--on-accent);
      }
      .escape {
        text-decoration: line-through;
      }
      .bytes:focus .cursor {
        outline: 2px solid var(--text);
        outline-offset: -2px;
      }
      @media (max-width: 600px) {
        .bytes {
          height: 52px;
        }
      }
      @media (pointer: coarse) {
        summary {
          line-height: 24px;
        }
        .bytes {
          line-height: 26px;
        }
      }
    `,
  ];

  declare unit: SyntaxNode | undefined;
  declare field: SyntaxNode | undefined;

  /** On a phone the tree needs the room. */
  readonly #startsOpen = !matchMedia('(max-width: 600px)').matches;
  #bytes: number[] = [];
  #escapes = new Set<number>();
  #cursor = 0;
  /** The field that comes next follows from the cursor, and so does not move it. */
  #isChoosing = false;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('unit')) {
      this.#bytes = (this.unit?.hex?.match(/../g) ?? []).map((digits) => parseInt(digits, 16));
      this.#escapes = new Set(this.unit?.escapes);
    }
    if (changed.has('field') && !this.#isChoosing) this.#cursor = Math.floor((this.field?.start ?? 0) / 8);
    this.#cursor = Math.max(0, Math.min(this.#cursor, this.#bytes.length - 1));
  }

  protected override render(): TemplateResult {
    const { length } = this.#bytes;
    const total = (this.unit?.bits ?? 0) / 8;
    const lines = Array.from({ length: Math.ceil(length / ROW_BYTES) }, (_, line) =>
      this.#renderLine(line * ROW_BYTES),
    );
    return html`<details ?open=${this.#startsOpen} @toggle=${() => this.requestUpdate()}>
      <summary>
        Bytes
        <span class="muted"
          >${this.#placeText}${total > length ? ` · first ${countText(length)} of ${countText(total)}` : ''}</span
        >
      </summary>
      <div class="bits">${this.#renderBits()}</div>
      <div
        class="bytes"
        role="grid"
        tabindex="0"
        aria-label="Bytes of the unit"
        aria-multiselectable="true"
        aria-activedescendant="byte-${this.#cursor}"
        @click=${this.#onClick}
        @keydown=${this.#onKey}
      >
        ${lines}
      </div>
    </details>`;
  }

  /** Scrolls only the bytes, and not the page around them. */
  protected override updated(): void {
    const list = this.renderRoot.querySelector('.bytes');
    const cursor = this.renderRoot.querySelector<HTMLElement>('.cursor');
    if (!list || !cursor) return;
    const least = cursor.offsetTop + cursor.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, least), cursor.offsetTop);
  }

  get #placeText(): string {
    const { start, end = 0 } = this.field ?? {};
    if (start === undefined || end <= start) return '';
    const [first, last] = [start, end - 1].map((bit) => `${Math.floor(bit / 8)}.${bit % 8}`);
    return first === last ? `at ${first}` : `${first} to ${last}`;
  }

  /** How many of these bits, which lie in one byte, are the field's. A whole unit is not marked. */
  #marked(first: number, count: number): number {
    const { start = 0, end = 0 } = this.field === this.unit ? {} : (this.field ?? {});
    if (this.#escapes.has(Math.floor(first / 8)) && end - start > 8) return 0;
    return Math.max(0, Math.min(end, first + count) - Math.max(start, first));
  }

  #renderLine(first: number): TemplateResult {
    const bytes = this.#bytes.slice(first, first + ROW_BYTES);
    const text = String.fromCharCode(...bytes).replaceAll(/[^ -~]/g, '·');
    return html`<div
      class="line"
      role="row"
      data-offset=${String(first).padStart(4)}
      data-text=${text.padEnd(ROW_BYTES)}
    >
      ${bytes.map((byte, at) => this.#renderByte(byte, first + at))}
    </div>`;
  }

  #renderByte(byte: number, at: number): TemplateResult {
    const marked = this.#marked(8 * at, 8);
    const escape = this.#escapes.has(at);
    const classes = { whole: marked === 8, part: marked % 8 > 0, escape, cursor: at === this.#cursor };
    return html`<span
      id="byte-${at}"
      class="byte ${classMap(classes)}"
      role="gridcell"
      aria-selected=${marked > 0}
      title=${escape ? 'Emulation prevention byte' : nothing}
      >${byte.toString(16).padStart(2, '0')}</span
    >`;
  }

  /** From the field's first byte on, unless the cursor is far from that. */
  #renderBits(): TemplateResult[] {
    const start = Math.floor((this.field?.start ?? 0) / 8);
    if (start >= this.#bytes.length) return [html`<span class="muted">It lies beyond these bytes.</span>`];
    const first = this.#cursor >= start && this.#cursor < start + BINARY_BYTES ? start : this.#cursor;
    return this.#bytes.slice(first, first + BINARY_BYTES).map((byte, at) => {
      const bits = Array.from(
        byte.toString(2).padStart(8, '0'),
        (bit, place) =>
          html`<span class=${this.#marked(8 * (first + at) + place, 1) ? 'whole' : 'muted'}>${bit}</span>`,
      );
      return html`<span>${bits}</span>`;
    });
  }

  #onClick({ target }: Event): void {
    const { id } = target as HTMLElement;
    if (id) void this.#choose(Number(id.replace('byte-', '')));
  }

  #onKey(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -ROW_BYTES,
      ArrowDown: ROW_BYTES,
      PageUp: -PAGE_BYTES,
      PageDown: PAGE_BYTES,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
      ' ': 0,
    };
    if (event.altKey || event.ctrlKey || event.metaKey || !(event.key in steps)) return;
    event.preventDefault();
    event.stopPropagation();
    void this.#choose(Math.max(0, Math.min(this.#cursor + steps[event.key], this.#bytes.length - 1)));
  }

  async #choose(byte: number): Promise<void> {
    [this.#cursor, this.#isChoosing] = [byte, true];
    // The tree updates first, so that one update here has both the cursor and the field.
    this.dispatchEvent(new CustomEvent('choose', { detail: byte }));
    this.requestUpdate();
    await this.updateComplete;
    this.#isChoosing = false;
  }
}

defineElement('mv-hex-view', MvHexView);

declare global {
  interface HTMLElementTagNameMap {
    'mv-hex-view': MvHexView;
  }
}
