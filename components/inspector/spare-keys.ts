const TEXT_FIELD = 'textarea, input:not([type=range], [type=checkbox], [type=radio], [type=button], [type=submit])';
const PRESSABLE = 'button, a[href], select, [type=checkbox]';

/**
 * Hears the keys that the focused element has no use for, so that shortcuts need no focus. A button that was reached
 * with Tab keeps Space and Enter; one that was clicked has the focus only by accident, and keeps nothing.
 */
export class SpareKeys {
  readonly #take: (event: KeyboardEvent, focused: Element) => void;
  #listening: AbortController | undefined;
  #wasClicked = false;

  constructor(take: (event: KeyboardEvent, focused: Element) => void) {
    this.#take = take;
  }

  /** Whether the pointer has put the focus where it is. */
  get wasClicked(): boolean {
    return this.#wasClicked;
  }

  start(): void {
    this.stop();
    const { signal } = (this.#listening = new AbortController());
    addEventListener('pointerdown', () => (this.#wasClicked = true), { signal, capture: true });
    addEventListener('keydown', ({ key }) => (this.#wasClicked &&= key !== 'Tab'), { signal, capture: true });
    addEventListener('keydown', (event) => this.offer(event), { signal });
  }

  stop(): void {
    this.#listening?.abort();
  }

  /** For a key that may never bubble up to the window. */
  offer(event: KeyboardEvent): void {
    const [focused] = event.composedPath();
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (focused instanceof HTMLElement && !this.#isUsedBy(focused, event.key)) this.#take(event, focused);
  }

  #isUsedBy(focused: HTMLElement, key: string): boolean {
    if (focused.isContentEditable || focused.matches(TEXT_FIELD)) return key !== 'Escape';
    if (focused.matches('option')) return true;
    if (focused.matches(PRESSABLE)) {
      return !this.#wasClicked && (focused.matches('select') ? key !== 'Escape' : key === ' ' || key === 'Enter');
    }
    const scrolls = focused.matches('[role=tabpanel]') && focused.scrollHeight > focused.clientHeight;
    return (scrolls || focused.matches('input')) && /^(Arrow|Home|End)/.test(key);
  }
}

/** Whether the focus is on nothing, or on a control too plain to have shortcuts of its own. */
export function isIdle(focused: Element): boolean {
  return focused.matches('html, body, dialog, button, a[href]');
}

/** Whether half of an element is in the window, or it fills half the window. */
export function isInSight(element: Element): boolean {
  const { top, bottom, height } = element.getBoundingClientRect();
  return height > 0 && Math.min(bottom, innerHeight) - Math.max(top, 0) >= Math.min(height, innerHeight) / 2;
}
