import { html, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import { PageElement } from '../page-element.js';
import { ROLE_NAMES, ROLES } from './compared.js';
import type { Input, Inputs, Role } from './compared.js';

const HINTS: Record<Role, string> = {
  a: 'One encode',
  b: 'The other',
  source: 'What they were made from, if you have it. It may be Y4M.',
};

/** Takes the files and URLs of a comparison. It fires `choose` when they are to be compared. */
export class MvCompareInputs extends PageElement {
  static override properties: PropertyDeclarations = { inputs: { attribute: false }, awaited: { attribute: false } };

  declare inputs: Inputs;
  /** The names of the files that a link needs. */
  declare awaited: Partial<Record<Role, string>>;

  constructor() {
    super();
    Object.assign(this, { inputs: {}, awaited: {} });
  }

  /** Finds each file its place. Several that no link waits for start afresh. */
  take(files: File[]): void {
    const awaitedRole = ({ name }: File): Role | undefined =>
      ROLES.find((role) => this.awaited[role] === name && !inputs[role]);
    const isAwaited = files.some(({ name }) => Object.values(this.awaited).includes(name));
    const inputs: Inputs = files.length > 1 && !isAwaited ? {} : { ...this.inputs };
    if (files.length > 1 && !isAwaited) this.awaited = {};
    for (const file of files) {
      const isSource = /\.y4m$/i.test(file.name) && (files.length === 1 || !inputs.source);
      inputs[awaitedRole(file) ?? (isSource ? 'source' : (ROLES.find((role) => !inputs[role]) ?? 'b'))] = file;
    }
    this.inputs = inputs;
    this.#offer();
  }

  /** Whether there is something to compare, and nothing is waited for. */
  get isComplete(): boolean {
    const given = ROLES.filter((role) => this.inputs[role]);
    return given.length > 1 && ROLES.every((role) => given.includes(role) || !this.awaited[role]);
  }

  #offer(): void {
    if (this.isComplete) this.dispatchEvent(new Event('choose'));
  }

  #set(role: Role, input: Input | undefined): void {
    this.inputs = { ...this.inputs, [role]: input };
    this.awaited = { ...this.awaited, [role]: undefined };
  }

  protected override render(): TemplateResult {
    const submit = (event: Event): void => {
      event.preventDefault();
      this.#offer();
    };
    return html`<form aria-label="Videos to compare" @submit=${submit}>
      <p>
        <b>Which of two encodes is better, where, and why?</b> Drop them here, with their source if you have it. Nothing
        is uploaded.
      </p>
      ${ROLES.map((role) => this.#renderSlot(role))}
      <button class="primary" ?disabled=${!this.isComplete}>Compare</button>
    </form>`;
  }

  #renderSlot(role: Role): TemplateResult {
    const [name, input, awaited] = [ROLE_NAMES[role], this.inputs[role], this.awaited[role]];
    const type = ({ target }: Event): void => this.#set(role, (target as HTMLInputElement).value.trim() || undefined);
    const pick = ({ target }: Event): void => {
      const picker = target as HTMLInputElement;
      if (picker.files?.length) this.#set(role, picker.files[0]);
      // Otherwise choosing the same file again would be no change.
      picker.value = '';
    };
    const field =
      input instanceof File
        ? html`<span class="file">${input.name}</span>`
        : html`<input
            aria-label="URL of ${name}"
            placeholder="URL"
            inputmode="url"
            .value=${live(input ?? '')}
            @input=${type}
          />`;
    const isMissing = awaited !== undefined && !input;
    return html`<div class="slot" role="group" aria-label=${name}>
      <p>
        <b>${name}</b>
        <span class=${isMissing ? 'missing' : 'note'}
          >${isMissing ? `This link needs the file “${awaited}”.` : HINTS[role]}</span
        >
      </p>
      <button type="button" @click=${() => this.querySelector<HTMLElement>(`[name=${role}]`)?.click()}>Choose…</button>
      <input type="file" name=${role} aria-label="File of ${name}" hidden @change=${pick} />
      ${field}
      ${input || awaited ? html`<button type="button" class="icon" aria-label="Remove ${name}" @click=${() => this.#set(role, undefined)}>${icon('close')}</button>` : nothing}
    </div>`;
  }
}

defineElement('mv-compare-inputs', MvCompareInputs);

declare global {
  interface HTMLElementTagNameMap {
    'mv-compare-inputs': MvCompareInputs;
  }
}
