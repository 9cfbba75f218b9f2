import { css, html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { SyntaxNode } from '../../src/codecs/syntax-node.js';
import { defineElement } from '../define-element.js';
import { bytesText, countText } from '../../src/base/figures.js';
import './mv-hex-view.js';
import { panelStyles } from './panel-styles.js';
import { fieldsInByte, nodeAt, unitPathOf, visibleRows } from './syntax-rows.js';
import type { SyntaxRow } from './syntax-rows.js';

const MAX_ROWS = 2000;
const PAGE_ROWS = 10;

/**
 * The NAL units of one picture with their syntax elements and bytes. What is open stays open from picture to picture.
 *
 * @tagname mv-syntax-tree
 */
export class MvSyntaxTree extends LitElement {
  static override properties: PropertyDeclarations = { nodes: { attribute: false } };

  static override styles: CSSResultGroup = [
    panelStyles,
    css`
      :host {
        display: flex;
        flex-direction: column;
        gap: 6px;
      }
      input {
        flex: none;
        height: 28px;
        padding: 0 9px;
        border: 1px solid var(--line);
        border-radius: 7px;
        background: none;
        color: inherit;
        font: inherit;
      }
      input::placeholder {
        color: var(--muted);
      }
      input:focus-visible,
      .row:focus-visible {
        outline-offset: -2px;
      }
      .tree {
        flex: 1;
        min-height: 40px;
        overflow: auto;
        scrollbar-width: thin;
      }
      .row {
        display: flex;
        align-items: baseline;
        padding: 0 6px 0 2px;
        border-radius: 5px;
      }
      .row:hover {
        background: var(--wash);
      }
      .row[aria-selected='true'] {
        background: var(--wash);
        box-shadow: inset 2px 0 var(--accent);
      }
      .row[aria-expanded] {
        cursor: pointer;
      }
      .guide,
      .twisty {
        flex: none;
        align-self: stretch;
      }
      .guide {
        width: 5px;
        margin-left: 7px;
        border-left: 1px solid var(--line);
      }
      .twisty {
        width: 16px;
        height: 23px;
        fill: none;
        stroke: var(--muted);
        stroke-width: 1.5;
      }
      .text {
        flex: 1;
        min-width: 0;
        padding-block: 3px;
        overflow-wrap: anywhere;
      }
      .name,
      .value {
        margin-right: 3px;
        font: 11.5px var(--mono);
      }
      [aria-level='1'] .name {
        font: inherit;
        font-weight: 600;
      }
      .value {
        color: var(--accent);
        font-weight: 600;
      }
      .problem {
        display: block;
      }
      .size {
        padding-left: 8px;
        color: var(--muted);
        font-size: 11px;
        white-space: nowrap;
      }
    `,
  ];

  /** `undefined` while they are being read. */
  declare nodes: SyntaxNode[] | undefined;

  #typed = '';
  /** What the user has opened or closed: without a filter, and under the present one. */
  readonly #toggled = new Map<string, boolean>();
  readonly #toggledInFilter = new Map<string, boolean>();
  #rows: SyntaxRow[] = [];
  #focusedPath = '';
  #chosenByte = -1;

  get #filter(): string {
    return this.#typed.trim();
  }

  get #toggles(): Map<string, boolean> {
    return this.#filter ? this.#toggledInFilter : this.#toggled;
  }

  protected override render(): TemplateResult {
    const rows = visibleRows(this.nodes ?? [], this.#filter, this.#toggles);
    this.#rows = rows.slice(0, MAX_ROWS);
    const focused = this.#rows.find(({ path }) => path === this.#focusedPath) ?? rows[0];
    const tree = html`<div class="tree" role="tree" aria-label="NAL units">
      ${repeat(
        this.#rows,
        ({ path }) => path,
        (row) => this.#renderRow(row, row === focused),
      )}
    </div>`;
    return html`
      <input
        type="search"
        aria-label="Filter syntax elements"
        placeholder="Filter, such as qp or tiles"
        spellcheck="false"
        .value=${this.#typed}
        @input=${this.#onFilter}
        @keydown=${this.#onFilterKey}
      />
      ${rows.length > 0 ? tree : html`<p class="empty" role="status">${this.#emptyText}</p>`}
      ${focused ? this.#renderBytes(focused) : nothing}
      ${
        rows.length > MAX_ROWS
          ? html`<p class="muted">${countText(rows.length - MAX_ROWS)} more rows. Filter, or close some units.</p>`
          : nothing
      }
    `;
  }

  #renderBytes({ node, path }: SyntaxRow): TemplateResult | typeof nothing {
    const unit = nodeAt(this.nodes ?? [], unitPathOf(path));
    if (!unit?.hex) return nothing;
    return html`<mv-hex-view
      .unit=${unit}
      .field=${node}
      @choose=${({ detail }: CustomEvent<number>) => this.#chooseByte(unit, unitPathOf(path), detail)}
    ></mv-hex-view>`;
  }

  /** Shows the byte's first field, or its next if one of them is chosen. */
  #chooseByte(unit: SyntaxNode, unitPath: string, byte: number): void {
    const paths = fieldsInByte(unit, unitPath, byte);
    const next = byte === this.#chosenByte ? paths.indexOf(this.#focusedPath) + 1 : 0;
    const path = paths[next % paths.length] ?? unitPath;
    [this.#chosenByte, this.#focusedPath] = [byte, path];
    const openWay = (): void => {
      for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1))
        this.#toggles.set(path.slice(0, end), true);
    };
    openWay();
    if (!visibleRows(this.nodes ?? [], this.#filter, this.#toggles).some((row) => row.path === path)) {
      this.#typed = '';
      openWay();
    }
    void this.#showChosen();
  }

  async #showChosen(): Promise<void> {
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  get #emptyText(): string {
    if (!this.nodes) return 'The syntax is read once the video is paused.';
    return this.nodes.length > 0 ? 'Nothing matches the filter.' : 'There is no syntax to show for this picture.';
  }

  #renderRow(row: SyntaxRow, isTabStop: boolean): TemplateResult {
    const { node, level, isOpen } = row;
    const { name, value, note, problem, bits } = node;
    const twisty = isOpen ? 'M4 9.5l4 4 4-4' : 'M6 7.5l4 4-4 4';
    return html`<div
      class="row"
      role="treeitem"
      tabindex=${isTabStop ? 0 : -1}
      aria-level=${level}
      aria-posinset=${row.position}
      aria-setsize=${row.siblings}
      aria-expanded=${isOpen ?? nothing}
      aria-selected=${row.path === this.#focusedPath}
      @click=${() => this.#toggle(row)}
      @focus=${() => this.#noteFocus(row)}
      @keydown=${(event: KeyboardEvent) => this.#onRowKey(event, row)}
    >
      ${Array.from({ length: level - 1 }, () => html`<span class="guide"></span>`)}
      <svg class="twisty" aria-hidden="true"><path d=${isOpen === undefined ? '' : twisty} /></svg>
      <span class="text">
        <span class="name">${name}</span>
        ${value === undefined ? nothing : html`<span class="value">${value}</span>`}
        ${note ? html`<span class="muted">${note}</span>` : nothing}
        ${problem ? html`<span class="problem">${problem}</span>` : nothing}
      </span>
      ${bits === undefined ? nothing : html`<span class="size">${sizeText(bits, level)}</span>`}
    </div>`;
  }

  #onFilter({ target }: Event): void {
    this.#typed = (target as HTMLInputElement).value;
    this.#toggledInFilter.clear();
    this.requestUpdate();
  }

  /** What is typed here is no shortcut of the player's. */
  #onFilterKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || this.#filter) event.stopPropagation();
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    this.#focusRow(0);
  }

  #onRowKey(event: KeyboardEvent, row: SyntaxRow): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const at = this.#rows.indexOf(row);
    const parent = this.#rows.findIndex(({ path }) => path === row.parentPath);
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.#focusRow(at + 1),
      ArrowUp: () => this.#focusRow(at - 1),
      PageDown: () => this.#focusRow(at + PAGE_ROWS),
      PageUp: () => this.#focusRow(at - PAGE_ROWS),
      Home: () => this.#focusRow(0),
      End: () => this.#focusRow(Infinity),
      ArrowRight: () => (row.isOpen ? this.#focusRow(at + 1) : this.#toggle(row)),
      ArrowLeft: () => (row.isOpen ? this.#toggle(row) : this.#focusRow(parent < 0 ? at : parent)),
      Enter: () => this.#toggle(row),
      ' ': () => this.#toggle(row),
    };
    if (!(event.key in actions)) return;
    event.preventDefault();
    event.stopPropagation();
    actions[event.key]();
  }

  #toggle({ path, isOpen }: SyntaxRow): void {
    if (isOpen === undefined) return;
    this.#toggles.set(path, !isOpen);
    this.requestUpdate();
  }

  #noteFocus({ path }: SyntaxRow): void {
    this.#focusedPath = path;
    this.requestUpdate();
  }

  #focusRow(at: number): void {
    const rows = this.renderRoot.querySelectorAll<HTMLElement>('.row');
    rows[Math.max(0, Math.min(at, rows.length - 1))]?.focus();
  }
}

function sizeText(bits: number, level: number): string {
  if (level === 1 || (bits > 64 && bits % 8 === 0)) return bytesText(bits / 8);
  return bits === 1 ? '1 bit' : `${countText(bits)} bits`;
}

defineElement('mv-syntax-tree', MvSyntaxTree);

declare global {
  interface HTMLElementTagNameMap {
    'mv-syntax-tree': MvSyntaxTree;
  }
}
