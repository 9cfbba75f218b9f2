import { LitElement } from 'lit';

const PRELOAD_VALUES = ['none', 'metadata', 'auto'] as const;

/** The properties of `<video>` that do nothing but reflect an attribute. */
export class MediaAttributes extends LitElement {
  /** The video's URL. */
  get src(): string {
    return this.urlIn('src');
  }
  set src(url: string) {
    this.setAttribute('src', url);
  }

  /** The URL of an image to show until the video is played or sought. */
  get poster(): string {
    return this.urlIn('poster');
  }
  set poster(url: string) {
    this.setAttribute('poster', url);
  }

  /** Plays as soon as possible, if the browser allows it. */
  get autoplay(): boolean {
    return this.hasAttribute('autoplay');
  }
  set autoplay(on: boolean) {
    this.toggleAttribute('autoplay', Boolean(on));
  }

  /** Starts again at the end. */
  get loop(): boolean {
    return this.hasAttribute('loop');
  }
  set loop(on: boolean) {
    this.toggleAttribute('loop', Boolean(on));
  }

  /** Shows controls, the legend of the overlays, and messages. */
  get controls(): boolean {
    return this.hasAttribute('controls');
  }
  set controls(on: boolean) {
    this.toggleAttribute('controls', Boolean(on));
  }

  /** The `muted` attribute. */
  get defaultMuted(): boolean {
    return this.hasAttribute('muted');
  }
  set defaultMuted(on: boolean) {
    this.toggleAttribute('muted', Boolean(on));
  }

  /** Accepted as on `<video>`. The video always plays inline. */
  get playsInline(): boolean {
    return this.hasAttribute('playsinline');
  }
  set playsInline(on: boolean) {
    this.toggleAttribute('playsinline', Boolean(on));
  }

  /** With `none`, nothing is fetched until the video is played or loaded, or a picture is asked for. */
  get preload(): '' | 'none' | 'metadata' | 'auto' {
    const value = this.getAttribute('preload')?.toLowerCase();
    return value === '' ? 'auto' : (PRELOAD_VALUES.find((known) => known === value) ?? 'metadata');
  }
  set preload(value: '' | 'none' | 'metadata' | 'auto') {
    this.setAttribute('preload', value);
  }

  /** With `use-credentials`, cookies go to another origin too. Such an origin must always allow CORS. */
  get crossOrigin(): string | null {
    const value = this.getAttribute('crossorigin')?.toLowerCase() ?? null;
    return value === null || value === 'use-credentials' ? value : 'anonymous';
  }
  set crossOrigin(value: string | null) {
    this.reflect('crossorigin', value);
  }

  /** The width in CSS pixels, or 0 if it is not set. */
  get width(): number {
    return Math.floor(this.numberIn('width'));
  }
  set width(width: number) {
    this.reflect('width', width);
  }

  /** The height in CSS pixels, or 0 if it is not set. */
  get height(): number {
    return Math.floor(this.numberIn('height'));
  }
  set height(height: number) {
    this.reflect('height', height);
  }

  /** @internal */
  protected reflect(name: string, value: string | number | null | undefined): void {
    if (value === null || value === undefined) this.removeAttribute(name);
    else this.setAttribute(name, String(value));
  }

  /**
   * 0 unless the attribute holds a positive number.
   * @internal
   */
  protected numberIn(name: string): number {
    const value = parseFloat(this.getAttribute(name) ?? '');
    return value > 0 && value < Infinity ? value : 0;
  }

  /** @internal */
  protected urlIn(name: string): string {
    const url = this.getAttribute(name) ?? '';
    try {
      return url && new URL(url, this.baseURI).href;
    } catch {
      return url;
    }
  }
}
