import { MvVideoError } from '../base/errors.js';
import { Painter } from './painter.js';
import type { Scene } from './scene.js';
import { leaveShared, paintShared } from './shared-painter.js';

/** Browsers allow a page 8 to 16 WebGL contexts, and the page may want some itself. */
const MAX_OWN_CONTEXTS = 4;

/** Browsers silently shrink a WebGL canvas of more pixels than 8K. */
const MAX_CANVAS_AREA = 7680 * 4320;

const RETRY_MS = 500;

let ownContexts = 0;

/**
 * The canvas of one player. The first few have a WebGL context of their own, which saves a copy a picture. The others,
 * and any whose context is lost, show a 2D canvas that the shared context fills.
 */
export class Surface {
  readonly #container: HTMLElement;
  readonly #repaint: () => void;
  readonly #listeners = new AbortController();
  #own: Painter | undefined;
  #copy: CanvasRenderingContext2D | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;

  /** `repaint` is called when the canvas has lost its content. */
  constructor(container: HTMLElement, repaint: () => void) {
    this.#container = container;
    this.#repaint = repaint;
    if (ownContexts >= MAX_OWN_CONTEXTS) return;
    const canvas = createCanvas();
    this.#own = new Painter(canvas);
    ownContexts++;
    this.#listen(canvas, 'webglcontextlost', (event) => event.preventDefault());
    this.#listen(canvas, 'webglcontextrestored', () => (this.#own = new Painter(canvas)));
  }

  paint(scene: Scene): void {
    clearTimeout(this.#retry);
    if (this.#own && fits(scene, this.#own) && this.#own.paint(scene)) {
      this.#display(this.#own.canvas);
      this.#dropCopy();
    } else if (!this.#paintCopy(scene)) {
      this.#retry = setTimeout(this.#repaint, RETRY_MS);
    }
  }

  dispose(): void {
    clearTimeout(this.#retry);
    this.#listeners.abort();
    this.#container.replaceChildren();
    this.#dropCopy();
    if (this.#own) ownContexts--;
    this.#own?.dispose();
  }

  #paintCopy(scene: Scene): boolean {
    if (!this.#copy) {
      this.#copy = createCanvas().getContext('2d')!;
      this.#listen(this.#copy.canvas, 'contextrestored');
    }
    this.#display(this.#copy.canvas);
    try {
      return paintShared(this, scene, this.#copy);
    } catch (error) {
      // WebGL has worked on this page before, and refuses new contexts for a while after the GPU is reset.
      if (error instanceof MvVideoError) return false;
      throw error;
    }
  }

  #dropCopy(): void {
    if (!this.#copy) return;
    this.#copy = undefined;
    leaveShared(this);
  }

  #display(canvas: HTMLCanvasElement): void {
    if (!canvas.parentNode) this.#container.replaceChildren(canvas);
  }

  #listen(canvas: HTMLCanvasElement, type: string, beforeRepaint?: (event: Event) => void): void {
    const listener = (event: Event): void => {
      beforeRepaint?.(event);
      this.#repaint();
    };
    canvas.addEventListener(type, listener, { signal: this.#listeners.signal });
  }
}

function fits({ size: { width, height } }: Scene, { sizeLimit }: Painter): boolean {
  return Math.max(width, height) <= sizeLimit && width * height <= MAX_CANVAS_AREA;
}

function createCanvas(): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = 'display: block; width: 100%; height: 100%';
  return canvas;
}
