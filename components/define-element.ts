/** Registers an element, unless there is no DOM or another copy of the package has done so already. */
export function defineElement(tagName: string, element: CustomElementConstructor): void {
  if (typeof document !== 'undefined' && !customElements.get(tagName)) customElements.define(tagName, element);
}

/** What a page set before the element was defined would hide the accessors of its class. */
export function adoptEarlyProperties(element: HTMLElement, prototype: object): void {
  for (const name of Object.keys(element).filter((key) => !key.startsWith('_') && key in prototype)) {
    const value: unknown = Reflect.get(element, name);
    Reflect.deleteProperty(element, name);
    Reflect.set(element, name, value);
  }
}
