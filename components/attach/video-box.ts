// Lays boxes over a `<video>` without touching it or its layout.
//
// They hang in the element's next sibling. So they scroll, turn, stack and go full screen with whatever holds the video,
// and only the video's own place and style have to be followed.

import type { Rect } from '../../src/picture/picture-format.js';
import { intersection, middleOf } from '../../src/render/geometry.js';

const PROBE_DISTANCE = 1000;
const SIDES = ['top', 'right', 'bottom', 'left'];
/** Of the video's style, what the box takes over. */
const COPIED = [
  ...['transform', 'transform-origin', 'translate', 'rotate', 'scale', 'visibility', 'opacity', 'clip-path'],
  ...['object-fit', 'object-position', 'border-radius'],
  ...SIDES.flatMap((side) => [`border-${side}-width`, `padding-${side}`]),
];

/** Follows the place of a video, from frame to frame while it is mounted. */
export class VideoBox {
  readonly host = document.createElement('mv-overlay');
  /** Fires `insert` whenever the host has entered the page or moved in it. */
  readonly root = this.host.attachShadow({ mode: 'open' });
  /** The video's content box, transformed like it, and with its `object-fit` and `object-position`. */
  readonly content = part('position: relative; height: 100%; object-fit: inherit; object-position: inherit');
  /** Around the video and not transformed by its style, for what has to stay readable. */
  readonly bounds = part();
  readonly #video: HTMLVideoElement;
  readonly #border = part('box-sizing: border-box; border: solid transparent; overflow: clip');
  readonly #clip = part();
  /** They show how the video's ancestors transform what they hold. */
  readonly #probes = ['', `left: ${PROBE_DISTANCE}px`, `top: ${PROBE_DISTANCE}px`].map((place) => part(place));
  #frame: number | undefined;

  constructor(video: HTMLVideoElement) {
    this.#video = video;
    // No rule of the page is meant for it.
    this.host.style.cssText = 'all: initial !important';
    setStyle(this.host, { left: '0', top: '0', width: '0', height: '0', 'pointer-events': 'none' });
    const probes = part('overflow: clip; width: 0; height: 0');
    probes.append(...this.#probes);
    this.#border.append(this.content);
    this.#clip.append(this.#border, this.bounds);
    this.root.append(probes, this.#clip);
  }

  mount(): void {
    if (this.#frame === undefined) this.#follow();
  }

  unmount(): void {
    cancelAnimationFrame(this.#frame ?? 0);
    this.#frame = undefined;
    this.host.remove();
  }

  /** No observer tells of every way in which an element can move. */
  #follow(): void {
    this.#frame = requestAnimationFrame(() => this.#follow());
    const { host } = this;
    const video = this.#video;
    if (!video.isConnected) return host.remove();
    if (host.parentNode !== video.parentNode) {
      video.after(host);
      this.root.dispatchEvent(new Event('insert'));
    }
    if (host.slot !== video.slot) host.slot = video.slot;
    // A video that is full screen itself lies above all that is not in the top layer too.
    const isOnTop = video.matches(':fullscreen') && 'showPopover' in host;
    if (isOnTop !== host.hasAttribute('popover')) host.toggleAttribute('popover', false);
    if (isOnTop && !host.matches(':popover-open')) Object.assign(host, { popover: 'manual' }).showPopover();
    this.#place(getComputedStyle(video));
  }

  #place(style: CSSStyleDeclaration): void {
    const video = this.#video;
    setStyle(this.host, {
      position: style.position === 'fixed' ? 'fixed' : 'absolute',
      'z-index': zIndexOf(video, style),
    });
    const toLocal = this.#localMapping();
    const seen = video.getBoundingClientRect();
    const isHere = toLocal && seen.width > 0 && (video.getRootNode() as Document).pictureInPictureElement !== video;
    setStyle(this.#clip, { display: isHere ? 'block' : 'none' });
    if (!isHere) return;

    const clips = clippersOf(video).map((element) => boundsOf(paddingBoxOf(element), toLocal));
    const clip = clips.length > 0 ? clips.reduce(intersection) : { x: 0, y: 0, width: 0, height: 0 };
    setStyle(this.#clip, { ...placeOf(clip), overflow: clips.length > 0 ? 'clip' : 'visible' });

    const border = this.#border;
    const copied = Object.fromEntries(COPIED.map((name) => [name, style.getPropertyValue(name)]));
    setStyle(border, { ...copied, 'box-sizing': style.boxSizing, width: style.width, height: style.height });
    // Both boxes have the same shape now, and differ only by a shift.
    const [wanted, actual] = [seen, border.getBoundingClientRect()].map((rect) =>
      toLocal.transformPoint(middleOf(rect)),
    );
    const { left, top } = border.style;
    if (Math.hypot(wanted.x - actual.x, wanted.y - actual.y) > 0.05) {
      const [x, y] = [parseFloat(left) + wanted.x - actual.x, parseFloat(top) + wanted.y - actual.y];
      setStyle(border, { left: `${x}px`, top: `${y}px` });
    }
    const around = boundsOf(seen, toLocal);
    const bounds = placeOf({ ...around, x: around.x - clip.x, y: around.y - clip.y });
    setStyle(this.bounds, { ...bounds, visibility: style.visibility, opacity: style.opacity });
  }

  /** From the window to the host's own pixels. There is none while the host is not laid out. */
  #localMapping(): DOMMatrix | undefined {
    const [origin, ...ends] = this.#probes.map((probe) => probe.getBoundingClientRect());
    const steps = ends.flatMap(({ x, y }) => [(x - origin.x) / PROBE_DISTANCE, (y - origin.y) / PROBE_DISTANCE]);
    const mapping = new DOMMatrix([...steps, origin.x, origin.y]).inverse();
    return Number.isFinite(mapping.a) ? mapping : undefined;
  }
}

function part(style = ''): HTMLDivElement {
  const element = document.createElement('div');
  element.style.cssText = `position: absolute; left: 0; top: 0; ${style}`;
  return element;
}

function setStyle({ style }: HTMLElement, values: Record<string, string>): void {
  for (const [name, value] of Object.entries(values)) {
    if (style.getPropertyValue(name) !== value) style.setProperty(name, value, 'important');
  }
}

function placeOf({ x, y, width, height }: Rect): Record<string, string> {
  const [left, top, across, down] = [x, y, width, height].map((length) => `${Number(length.toFixed(2))}px`);
  return { left, top, width: across, height: down };
}

function boundsOf({ x, y, width, height }: Rect, mapping: DOMMatrix): Rect {
  const corners = [x, x + width].flatMap((cx) => [y, y + height].map((cy) => mapping.transformPoint({ x: cx, y: cy })));
  return new DOMQuad(...corners).getBounds().toJSON();
}

/** An element that is not positioned heeds its `z-index` only as an item of a grid or a flex box. */
function zIndexOf(video: HTMLVideoElement, { position, zIndex }: CSSStyleDeclaration): string {
  const parent = parentOf(video);
  return position !== 'static' || (parent && /flex|grid/.test(getComputedStyle(parent).display)) ? zIndex : 'auto';
}

/** The ancestors that cut the video off, but not a positioned box beside it. */
function clippersOf(video: HTMLVideoElement): Element[] {
  const clippers: Element[] = [];
  if (/absolute|fixed/.test(getComputedStyle(video).position)) return clippers;
  for (let parent = parentOf(video); parent && !parent.matches('html, body'); parent = parentOf(parent)) {
    const { position, transform, overflow, display } = getComputedStyle(parent);
    if (position !== 'static' || transform !== 'none') break;
    if (overflow !== 'visible' && display !== 'inline' && display !== 'contents') clippers.push(parent);
  }
  return clippers;
}

/** Without borders and scroll bars, in the window. */
function paddingBoxOf(element: Element): Rect {
  const { x, y, width } = element.getBoundingClientRect();
  const scale = width / ((element as HTMLElement).offsetWidth || width || 1);
  const [left, top] = [x + element.clientLeft * scale, y + element.clientTop * scale];
  return { x: left, y: top, width: element.clientWidth * scale, height: element.clientHeight * scale };
}

function parentOf({ assignedSlot, parentElement, parentNode }: Element): Element | null {
  return assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null);
}
