/** Registers an element, unless there is no DOM or another copy of the package has done so already. */
export function defineElement(tagName: string, element: CustomElementConstructor): void {
  if (typeof document !== 'undefined' && !customElements.get(tagName)) customElements.define(tagName, element);
}
