// The inspector on a page's own `<video>`: a panel along the bottom of the window.

import { css } from 'lit';
import { portTo } from '../../src/inspector/session.js';
import type { Resize } from '../inspector/mv-splitter.js';
import '../inspector/mv-inspector.js';
import type { MvInspector } from '../inspector/mv-inspector.js';
import type { AttachedVideo } from './attached-video.js';
import { VideoSubject } from './video-subject.js';

const MIN_HEIGHT = 260;
/** What the panel leaves of the window. */
const LEFT_OVER = 40;

/** A player that holds the video would take these for its own. */
const KEPT_EVENTS = `click dblclick contextmenu keydown keyup keypress wheel input change mousedown mouseup pointerdown
  touchstart touchend`.split(/\s+/);

const STYLES = css`
  .dock {
    --accent: light-dark(#5340d8, #a89cff);
    --mv-inspector-height: min(var(--height, min(64svh, 600px)), 100svh - ${LEFT_OVER}px);
    --stacked-stage: calc(var(--mv-inspector-height) - 260px);
    position: fixed;
    z-index: 2147483647;
    inset: auto 0 0;
    width: auto;
    height: var(--mv-inspector-height);
    margin: 0;
    padding: 0;
    border: 0;
    overflow: visible;
    box-shadow: 0 -4px 24px rgb(0 0 0 / 0.3);
    color-scheme: light dark;
    pointer-events: auto;
  }
  mv-inspector {
    display: block;
    height: 100%;
    overflow: auto;
    overscroll-behavior: contain;
  }
`;

/** It closes with `signal`. */
export function openDock(attached: AttachedVideo, signal: AbortSignal): void {
  const { root } = attached.overlay.box;
  const subject = new VideoSubject(attached, signal);
  const inspector = document.createElement('mv-inspector') as MvInspector;
  inspector.port = portTo(subject);
  inspector.append(subject.screen.element);
  const dock = Object.assign(document.createElement('div'), { className: 'dock', popover: 'manual' });
  dock.append(splitterOf(dock), inspector);
  for (const type of KEPT_EVENTS) dock.addEventListener(type, (event) => event.stopPropagation(), { passive: true });

  const sheets = [...root.adoptedStyleSheets];
  if (STYLES.styleSheet) root.adoptedStyleSheets.push(STYLES.styleSheet);
  root.append(dock);
  const returnFocus = takeFocus(inspector);
  // The top layer is free of the page's transforms and clipping. What enters it later lies above.
  const raise = (): void => {
    if (!dock.isConnected || !('showPopover' in dock)) return;
    dock.togglePopover(false);
    dock.showPopover();
  };
  raise();
  document.addEventListener('fullscreenchange', () => requestAnimationFrame(raise), { signal });
  attached.overlay.box.root.addEventListener('insert', raise, { signal });
  takePointer(attached, inspector, signal);
  signal.addEventListener('abort', () => {
    returnFocus();
    dock.remove();
    root.adoptedStyleSheets = sheets;
  });
}

function splitterOf(dock: HTMLElement): HTMLElement {
  const splitter = Object.assign(document.createElement('mv-splitter'), {
    ariaLabel: 'Size of the inspector',
    ariaOrientation: 'horizontal',
    min: MIN_HEIGHT,
    max: () => innerHeight - LEFT_OVER,
  });
  splitter.addEventListener('resize', (event) => {
    const size = (event as Event as CustomEvent<Resize>).detail;
    dock.style.setProperty('--height', typeof size === 'number' ? `${Math.max(size, MIN_HEIGHT)}px` : '');
  });
  return splitter;
}

/** Returns what gives the focus back, if it is still in the inspector by then. */
function takeFocus(inspector: MvInspector): () => void {
  const before = document.activeElement;
  void inspector.updateComplete.then(() => inspector.focus({ preventScroll: true }));
  return () => {
    if (before instanceof HTMLElement && inspector.matches(':focus-within')) before.focus({ preventScroll: true });
  };
}

/** Lets the pointer choose and pin blocks on the page's video too. */
function takePointer({ overlay }: AttachedVideo, inspector: MvInspector, signal: AbortSignal): void {
  const target = document.createElement('div');
  target.style.cssText = 'position: absolute; inset: 0; cursor: crosshair; pointer-events: auto';
  target.addEventListener('pointermove', (event) =>
    inspector.port?.send({ type: 'hover-luma', at: overlay.lumaAt(event) }),
  );
  target.addEventListener('pointerleave', () => inspector.port?.send({ type: 'hover-luma', at: null }));
  target.addEventListener('click', (event) => {
    const pin = overlay.lumaAt(event);
    if (pin) inspector.pinAt(pin);
    inspector.focus({ preventScroll: true });
  });
  for (const type of KEPT_EVENTS) target.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  overlay.box.content.append(target);
  signal.addEventListener('abort', () => target.remove());
}
