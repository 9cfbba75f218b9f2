import { LitElement } from 'lit';

/** An element of the app's pages. It has no shadow root, so that the page's styles and uPlot's reach it. */
export class PageElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}
