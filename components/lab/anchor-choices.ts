import { html } from 'lit';
import type { TemplateResult } from 'lit';
import { TOOLS } from '../../src/encoder/coding-tools.js';
import type { ToolDefinition } from '../../src/encoder/coding-tools.js';
import { nameOf } from '../../src/lab/plan.js';

/** The switches that both sides get. */
export class AnchorChoices {
  /** As for `--anchor`. */
  options: string[] = [];
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  render(): TemplateResult {
    const add = ({ target }: Event): void => {
      const list = target as HTMLSelectElement;
      this.#set([...this.options.filter((option) => nameOf(option) !== nameOf(list.value)), list.value]);
      list.value = '';
    };
    const remove = (option: string, { target }: Event): void => {
      (target as Element).parentElement?.querySelector('select')?.focus();
      this.#set(this.options.filter((other) => other !== option));
    };
    return html`<fieldset class="card">
      <legend>Anchor</legend>
      <p class="note">Your tools are measured against plain HEVC. A switch added here applies to both sides.</p>
      <div class="anchor-list">
        ${this.options.map(
          (option) =>
            html`<button type="button" aria-label="Remove ${option}" @click=${(event: Event) => remove(option, event)}>
              ${option} ×
            </button>`,
        )}
        <select aria-label="Add to the anchor" @change=${add}>
          <option value="">Add a switch…</option>
          ${TOOLS.map(
            (tool) =>
              html`<optgroup label=${tool.summary}>
                ${optionsOf(tool).map((option) => html`<option>${option}</option>`)}
              </optgroup>`,
          )}
        </select>
      </div>
    </fieldset>`;
  }

  #set(options: string[]): void {
    this.options = options;
    this.#changed();
  }
}

function optionsOf({ name, words, suggested }: ToolDefinition): string[] {
  const values = words ?? (suggested === undefined ? [] : [suggested]);
  return values.length > 0 ? values.map((value) => `${name}=${value}`) : [name];
}
