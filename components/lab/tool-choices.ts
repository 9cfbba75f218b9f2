import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { isExperimentalOption, TOOLS } from '../../src/encoder/coding-tools.js';
import type { ToolDefinition } from '../../src/encoder/coding-tools.js';
import { nameOf } from '../../src/lab/plan.js';

/** Stands for all words of a tool, in a ranking. */
const EACH = 'each';

const GROUPS = {
  experimental: ['Experimental tools', 'Their streams play only in mv-video.'],
  standard: ['Standard options', 'All but chroma-uni and decoder-round keep the stream standard.'],
  off: ['Standard tools to switch off', 'What is lost without one is what it is worth.'],
};

/** The tools that are ticked, and the value of each. */
export class ToolChoices {
  readonly #ticked = new Set(['direct-p']);
  readonly #values = new Map(TOOLS.map(({ name, suggested, words }) => [name, suggested ?? words?.[0]]));
  readonly #changed: () => void;
  readonly #anchor: () => string[];

  /** A tool may qualify one of the `anchor`'s. */
  constructor(changed: () => void, anchor: () => string[]) {
    this.#changed = changed;
    this.#anchor = anchor;
  }

  /** As for `--tool`. Throws if a tool has several values. */
  get options(): string[] {
    const open = this.#chosen.find(({ name }) => this.#values.get(name) === EACH);
    if (open) throw new Error(`Choose one value of ${open.name}, or rank them.`);
    return this.#chosen.flatMap((tool) => this.#optionsOf(tool));
  }

  /** For a ranking: each tool alone, with the ticked ones that qualify it. */
  get entries(): string[][] {
    const chosen = this.#chosen;
    const qualifies = ({ needs }: ToolDefinition, option: string): boolean => meets(needs ?? [], [option]);
    const leading = chosen.filter(
      ({ needs }) =>
        !needs ||
        !meets(
          needs,
          chosen.flatMap((tool) => this.#optionsOf(tool)),
        ),
    );
    return leading
      .flatMap((tool) => this.#optionsOf(tool))
      .flatMap((option) =>
        chosen
          .filter((tool) => qualifies(tool, option))
          .reduce(
            (entries, tool) => entries.flatMap((entry) => this.#optionsOf(tool).map((more) => [...entry, more])),
            [[option]],
          ),
      );
  }

  render(): TemplateResult[] {
    return Object.entries(GROUPS).map(
      ([group, [title, note]]) =>
        html`<details class="card" ?open=${group === 'experimental'}>
          <summary>${title}</summary>
          <p class="note">${note}</p>
          ${TOOLS.filter((tool) => groupOf(tool) === group).map((tool) => this.#renderTool(tool))}
        </details>`,
    );
  }

  get #chosen(): ToolDefinition[] {
    return TOOLS.filter((tool) => this.#ticked.has(tool.name) && this.#applies(tool));
  }

  #optionsOf({ name, words = [] }: ToolDefinition): string[] {
    const value = this.#values.get(name);
    if (value === undefined) return [name];
    return (value === EACH && words.length > 0 ? words : [value]).map((word) => `${name}=${word}`);
  }

  #applies({ needs }: ToolDefinition): boolean {
    const ticked = TOOLS.filter(({ name }) => this.#ticked.has(name)).flatMap((tool) => this.#optionsOf(tool));
    return !needs || meets(needs, [...this.#anchor(), ...ticked]);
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
        ${words.length > 1 && !words.includes('off') ? html`<option value=${EACH} ?selected=${value === EACH}>each, to rank</option>` : nothing}
      </select>`;
    }
    return form ? html`<input aria-label=${label} title=${form} value=${value ?? ''} @input=${onInput} />` : nothing;
  }
}

/** Whether one of `needs`, each a name or `name=value`, is among the options. */
function meets(needs: readonly string[], options: string[]): boolean {
  return options.some((option) => needs.includes(option) || needs.includes(nameOf(option)));
}

/** By the first value of the tool, or of the one that it qualifies. */
function groupOf(tool: ToolDefinition): keyof typeof GROUPS {
  const parent = TOOLS.find(({ name }) => name === nameOf(tool.needs?.[0] ?? '')) ?? tool;
  const [first = ''] = parent.words ?? [];
  if (isExperimentalOption(parent, first)) return 'experimental';
  return first === 'off' ? 'off' : 'standard';
}
