// Draws cues over the picture, where WebVTT puts them (section 7.2). Their text becomes nodes in the browser's own
// parser, which knows only WebVTT's few tags.

import { css, unsafeCSS } from 'lit';
import type { LitElement } from 'lit';

const LINE_HEIGHT_EM = 1.3;
/** More would not fit, and each is laid out against all before it. */
const MAX_SHOWN = 32;
const CLASS_COLORS = ['white', 'lime', 'cyan', 'red', 'yellow', 'magenta', 'blue', 'black'];
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

const styles = css`
  .captions {
    position: absolute;
    inset: 0;
    container-type: size;
    pointer-events: none;
  }
  .cues {
    position: absolute;
    inset: 2cqh 0;
    color: #fff;
    font: max(12px, 5cqmin) / ${LINE_HEIGHT_EM} sans-serif;
    letter-spacing: normal;
  }
  .captions:has(~ mv-controls:not([resting])) .cues {
    bottom: min(72px, 40cqh);
  }
  .cues > div {
    position: absolute;
    white-space: pre-line;
    overflow-wrap: break-word;
    unicode-bidi: plaintext;
    text-wrap: balance;
  }
  .cues [part='cue'] {
    padding-inline: 0.25em;
    background: rgb(0 0 0 / 0.8);
    -webkit-box-decoration-break: clone;
    box-decoration-break: clone;
  }
  ${unsafeCSS(CLASS_COLORS.map((name) => `.cues .${name}{color:${name}} .cues .bg_${name}{background:${name}}`).join(''))}
`;

export class CueLayer {
  /** To be put into the element's shadow root, before the controls. */
  readonly element: HTMLElement = newBox('captions');
  readonly #area = newBox('cues');
  #shown: { cue: VTTCue; text: string }[] = [];

  constructor(video: LitElement) {
    this.element.append(this.#area);
    this.element.part.add('captions');
    new ResizeObserver(() => this.#layOut()).observe(this.#area);
    const adopt = (): unknown => styles.styleSheet && video.shadowRoot?.adoptedStyleSheets.push(styles.styleSheet);
    void video.updateComplete.then(adopt);
  }

  show(active: TextTrackCue[]): void {
    const cues = active.filter((cue) => cue instanceof VTTCue).slice(0, MAX_SHOWN);
    const isShown = (cue: VTTCue, at: number): boolean =>
      cue === this.#shown[at].cue && cue.text === this.#shown[at].text;
    if (cues.length === this.#shown.length && cues.every(isShown)) return;
    this.#shown = cues.map((cue) => ({ cue, text: cue.text }));
    this.#layOut();
  }

  #layOut(): void {
    const area = this.#area;
    area.replaceChildren();
    const taken: Extent[] = [];
    for (const { cue } of this.#shown) {
      const box = area.appendChild(boxOf(cue));
      placeAcrossLines(box, cue, area, taken);
      taken.push(extentOf(box));
    }
  }
}

function newBox(className: string): HTMLElement {
  return Object.assign(document.createElement('div'), { className });
}

/** With its place and size along its lines. */
function boxOf(cue: VTTCue): HTMLElement {
  const text = document.createElement('span');
  text.part.add('cue');
  text.append(cue.getCueAsHTML());
  // A cue's classes are the file's to name, and must not meet ours.
  for (const { classList } of text.querySelectorAll('[class]')) {
    classList.value = [...classList].filter((name) => CLASS_COLORS.includes(name.replace(/^bg_/, ''))).join(' ');
  }
  const box = newBox('');
  box.append(text);
  const anchor = anchorOf(cue, RIGHT_TO_LEFT.test(text.textContent));
  const position = cue.position === 'auto' ? 100 * anchor : cue.position;
  const room = Math.min(
    anchor > 0 ? position / anchor : Infinity,
    anchor < 1 ? (100 - position) / (1 - anchor) : Infinity,
  );
  const size = Math.min(cue.size, room);
  box.style.textAlign = cue.align;
  box.style.writingMode = cue.vertical ? `vertical-${cue.vertical}` : 'horizontal-tb';
  box.style.inlineSize = `${size}%`;
  box.style[cue.vertical ? 'top' : 'left'] = `${position - anchor * size}%`;
  return box;
}

/** Which point of the box `position` means: from 0 for its left or top, to 1. */
function anchorOf({ positionAlign, align }: VTTCue, isRightToLeft: boolean): number {
  const start = Number(isRightToLeft);
  const stated = { 'line-left': 0, center: 0.5, 'line-right': 1, auto: undefined }[positionAlign];
  return stated ?? { left: 0, center: 0.5, right: 1, start, end: 1 - start }[align];
}

/** Where the cue says, moved into the area, and then line by line away from the cues before it. */
function placeAcrossLines(box: HTMLElement, cue: VTTCue, area: HTMLElement, taken: Extent[]): void {
  const side = ({ '': 'top', rl: 'right', lr: 'left' } as const)[cue.vertical];
  const [thickness, room] = cue.vertical ? [box.offsetWidth, area.offsetWidth] : [box.offsetHeight, area.offsetHeight];
  const lineHeight = parseFloat(getComputedStyle(box).fontSize) * LINE_HEIGHT_EM;
  const line = cue.line === 'auto' ? -1 : cue.line;
  const isPercentage = !cue.snapToLines && cue.line !== 'auto';
  const lineAnchor = { start: 0, center: 0.5, end: 1 }[cue.lineAlign] ?? 0;
  const snapped = line < 0 ? room + (line + 1) * lineHeight - thickness : line * lineHeight;
  const last = Math.max(0, room - thickness);
  const wanted = Math.min(Math.max(0, isPercentage ? (line * room) / 100 - lineAnchor * thickness : snapped), last);
  const isFreeAt = (offset: number): boolean => {
    box.style[side] = `${offset}px`;
    const extent = extentOf(box);
    return !taken.some((other) => overlaps(extent, other));
  };
  // A hidden element has no layout to go by.
  const steps = room > 0 && lineHeight > 0 ? [-lineHeight, lineHeight] : [];
  for (const step of line < 0 ? steps : steps.toReversed()) {
    for (let offset = wanted; offset >= 0 && offset <= last; offset += step) if (isFreeAt(offset)) return;
  }
  box.style[side] = `${wanted}px`;
}

type Extent = [start: number, end: number][];

function extentOf({ offsetLeft, offsetTop, offsetWidth, offsetHeight }: HTMLElement): Extent {
  return [
    [offsetLeft, offsetLeft + offsetWidth],
    [offsetTop, offsetTop + offsetHeight],
  ];
}

/** Offsets are rounded, so a pixel does not count. */
function overlaps(one: Extent, other: Extent): boolean {
  return one.every(([start, end], axis) => start + 1 < other[axis][1] && other[axis][0] + 1 < end);
}
