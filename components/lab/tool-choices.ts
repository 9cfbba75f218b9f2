import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { isExperimentalOption, TOOLS } from '../../src/encoder/coding-tools.js';
import type { ToolDefinition } from '../../src/encoder/coding-tools.js';

/** The tools that are ticked, and the value of each. */
export class ToolChoices {
  readonly #ticked = new Set(['direct-p']);
  readonly #values = new Map(TOOLS.map(({ name, suggested, words }) => [name, suggested ?? words?.[0]]));
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** As for `--tool`. */
  get options(): string[] {
    return TOOLS.filter((tool) => this.#ticked.has(tool.name) && this.#applies(tool)).map(({ name }) =>
      this.#option(name),
    );
  }

  render(): TemplateResult {
    const group = (title: string, note: string, isExperimental: boolean): TemplateResult => html`
      <fieldset class="card">
        <legend>${title}</legend>
        <p class="note">${note}</p>
        ${TOOLS.filter((tool) => isExperimentalGroup(tool) === isExperimental).map((tool) => this.#renderTool(tool))}
      </fieldset>
    `;
    return html`
      ${group('Experimental tools', 'Their streams play only in mv-video.', true)}
      ${group('Standard options', 'All but chroma-uni keep the stream standard.', false)}
    `;
  }

  #option(name: string): string {
    const value = this.#values.get(name);
    return value === undefined ? name : `${name}=${value}`;
  }

  #applies({ needs }: ToolDefinition): boolean {
    const present = [...this.#ticked].flatMap((name) => [name, this.#option(name)]);
    return needs?.some((need) => present.includes(need)) ?? true;
  }

  #renderTool(tool: ToolDefinition): TemplateResult | typeof nothing {
    if (!this.#applies(tool)) return nothing;
    const { name, summary, needs } = tool;
    const onTick = ({ target }: Event): void => {
      if ((target as HTMLInputElement).checked) this.#ticked.add(name);
      else this.#ticked.delete(name);
      this.#changed();
    };
    return html`
      <div class="tool ${needs ? 'dependent' : ''}">
        <label>
          <input type="checkbox" .checked=${this.#ticked.has(name)} @change=${onTick} />
          <span><b>${name}</b> <small>${summary}</small></span>
        </label>
        ${this.#renderValue(tool)}
      </div>
    `;
  }

  /** Giving a value ticks the tool. */
  #renderValue({ name, words, form }: ToolDefinition): TemplateResult | typeof nothing {
    const value = this.#values.get(name);
    const label = `Value of ${name}`;
    const onInput = ({ target }: Event): void => {
      this.#values.set(name, (target as HTMLInputElement).value.trim());
      this.#ticked.add(name);
      this.#changed();
    };
    if (words) {
      return html`<select aria-label=${label} @input=${onInput}>
        ${words.map((word) => html`<option ?selected=${word === value}>${word}</option>`)}
      </select>`;
    }
    return form ? html`<input aria-label=${label} title=${form} value=${value!} @input=${onInput} />` : nothing;
  }
}

function isExperimentalGroup(tool: ToolDefinition): boolean {
  const parent = TOOLS.find(({ name }) => name === tool.needs?.[0]) ?? tool;
  return parent.words?.every((word) => isExperimentalOption(parent, word)) ?? false;
}
