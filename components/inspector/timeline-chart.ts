// The timeline's drawings. Each kind of bar is one path, so that their number costs the DOM nothing.

import { nothing, svg } from 'lit';
import type { SVGTemplateResult } from 'lit';
import type { TimelinePicture } from '../../src/analysis/timeline.js';
import { bytesText, countText } from '../../src/base/figures.js';
import type { TimelineSlots } from './timeline-slots.js';

/** The room beside the bars, in CSS pixels. */
export const PLOT = { left: 44, right: 6 };

const MIN_LABEL_GAP = 56;
const MIN_LEVEL_GAP = 14;
const OVERVIEW_COLUMN = 2;

/** The slots that are in sight. */
export interface Span {
  first: number;
  length: number;
  /** The width of a slot. */
  pitch: number;
  lanes: Lanes;
}

/** In CSS pixels from the top. QP has a lane above the bars, which stand on the baseline; the references hang below that. */
export interface Lanes {
  qpTop: number;
  qpBottom: number;
  top: number;
  baseline: number;
  arcDepth: number;
  height: number;
  /** The height of the strip below all that. */
  overview: number;
}

/** Shares out the height of both charts. */
export function lanesIn(total: number): Lanes {
  const overview = Math.round(Math.min(20, total / 7));
  const height = Math.floor(total - overview);
  const arcDepth = Math.round(Math.min(20, height / 7));
  const baseline = height - arcDepth - 13;
  const qpBottom = Math.round(0.35 * baseline);
  return { qpTop: 6, qpBottom, top: qpBottom + 12, baseline, arcDepth, height, overview };
}

function centreOf(slot: number, { first, pitch }: Span): number {
  return PLOT.left + (slot - first + 0.5) * pitch;
}

function isWithin(slot: number, { first, length }: Span): boolean {
  return slot >= first && slot < first + length;
}

/** Of other codecs, only the key pictures are known. */
export function kindOf({ type, key }: TimelinePicture): string {
  return type ?? (key ? 'key' : 'other');
}

/** The least of 1, 2 or 5 times a power of ten that reaches the value. */
function roundUp(value: number, steps = [1, 2, 5, 10]): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return power * steps.find((step) => step * power >= value)!;
}

class Bars {
  readonly #paths = new Map<string, string>();

  add(kind: string, x: number, width: number, bottom: number, height: number): void {
    const bar = `M${x.toFixed(1)} ${bottom}v${-Math.max(1, height).toFixed(1)}h${width.toFixed(1)}V${bottom}z`;
    this.#paths.set(kind, (this.#paths.get(kind) ?? '') + bar);
  }

  render(): SVGTemplateResult[] {
    return [...this.#paths].map(([kind, path]) => svg`<path class="bar ${kind}" d=${path} />`);
  }
}

function renderLevel(y: number, label: string, { length, pitch }: Span): SVGTemplateResult {
  return svg`
    <path class="grid" d="M${PLOT.left} ${y + 0.5}h${length * pitch}" />
    <text x=${PLOT.left - 5} y=${y + 3.5} text-anchor="end">${label}</text>`;
}

/** Sizes are on a square-root scale, or key pictures would flatten the rest. */
export function renderSizes(slots: TimelineSlots, span: Span): SVGTemplateResult {
  const { top, baseline } = span.lanes;
  const largest = slots.pictures.reduce((most, { bytes }) => Math.max(most, bytes), 1);
  const full = roundUp(largest, [1, 1.2, 1.6, 2, 2.4, 3.2, 4, 6, 8, 10]);
  const heightOf = (bytes: number): number => (baseline - top) * Math.sqrt(bytes / full);
  const width = span.pitch - Math.min(3, span.pitch / 5);
  const bars = new Bars();
  slots.pictures.slice(span.first, span.first + span.length).forEach((picture, at) => {
    const kind = kindOf(picture) + (picture.timestamp < 0 ? ' unshown' : '');
    const x = centreOf(span.first + at, span) - width / 2;
    // Hidden frames lie on top of the picture that they come with.
    const hidden = picture.timestamp < 0 ? [] : (picture.hidden ?? []);
    let below = hidden.reduce((rest, { bytes }) => rest - bytes, picture.bytes);
    bars.add(kind, x, width, baseline, heightOf(below));
    for (const { type, bytes } of hidden) {
      const [from, to] = [heightOf(below), heightOf((below += bytes))];
      bars.add(`${type} unshown`, x, width, baseline - from - 1, to - from - 1);
    }
  });
  const levels = baseline - top < 2 * MIN_LEVEL_GAP ? [0, full] : [0, full / 4, full];
  const grid = (slots.pictures.length > 0 ? levels : [0]).map((bytes) =>
    renderLevel(baseline - heightOf(bytes), bytes === 0 ? '0' : bytesText(bytes), span),
  );
  return svg`${grid}${bars.render()}`;
}

/** How far above the baseline the ring of a picture lies that only shows an earlier frame. Its bar is next to nothing. */
const RING_HEIGHT = 8;

export function renderRepeats({ pictures }: TimelineSlots, span: Span): SVGTemplateResult {
  const radius = Math.min(3, span.pitch / 2);
  const y = span.lanes.baseline - RING_HEIGHT;
  const rings = pictures
    .slice(span.first, span.first + span.length)
    .map(({ decodedEarlier }, at) =>
      decodedEarlier
        ? `M${(centreOf(span.first + at, span) - radius).toFixed(1)} ${y}a${radius} ${radius} 0 1 0 0-0.01`
        : '',
    );
  return svg`<path class="again" d=${rings.join('')} />`;
}

/** A dashed line from where a hidden frame is decoded to where it is shown, for those at either end of which the slot is. */
export function renderShowings(slots: TimelineSlots, slot: number, span: Span): SVGTemplateResult | typeof nothing {
  const picture = slots.pictures[slot];
  if (!picture || !isWithin(slot, span)) return nothing;
  const distances = [-(picture.decodedEarlier ?? 0), ...(picture.hidden ?? []).map(({ shownLater = 0 }) => shownLater)];
  const { top, baseline } = span.lanes;
  const [from, y] = [centreOf(slot, span), baseline - RING_HEIGHT - 3];
  const arcs = distances.map((distance) => {
    const other = distance === 0 ? -1 : slots.slotOf(picture.decodeIndex + distance);
    if (!(other >= 0)) return '';
    const to = centreOf(Math.max(span.first - 0.5, Math.min(other, span.first + span.length - 0.5)), span);
    const bend = Math.max(top, y - 3 * Math.sqrt(Math.abs(to - from)));
    return `M${from} ${y}C${from} ${bend} ${to} ${bend} ${to} ${y}`;
  });
  return svg`<path class="again showing" d=${arcs.join('')} />`;
}

/** `symbol` stands before the numbers of the axis, where there is room for two letters. */
export function renderQps({ pictures }: TimelineSlots, span: Span, symbol: string): SVGTemplateResult | typeof nothing {
  let [low, high] = [Infinity, -Infinity];
  for (const { qp } of pictures) if (qp !== null) [low, high] = [Math.min(low, qp), Math.max(high, qp)];
  if (low > high) return nothing;
  [low, high] = [Math.floor(low), Math.max(Math.ceil(high), Math.floor(low) + 1)];
  const { qpTop, qpBottom } = span.lanes;
  const yOf = (qp: number): number => qpBottom - ((qpBottom - qpTop) * (qp - low)) / (high - low);
  const points = pictures
    .slice(span.first, span.first + span.length)
    .flatMap(({ qp, isMeanQp }, at) =>
      qp === null ? [] : { isMeanQp, place: `${centreOf(span.first + at, span).toFixed(1)} ${yOf(qp).toFixed(1)}` },
    );
  const dots = points.filter(({ isMeanQp }) => isMeanQp && span.pitch >= 6).map(({ place }) => `M${place}h0`);
  const isSettled = points.every(({ isMeanQp }) => isMeanQp);
  return svg`
    ${[low, high].map((qp) => renderLevel(yOf(qp), `${symbol} ${qp}`, span))}
    <polyline class="qp ${isSettled ? '' : 'provisional'}" points=${points.map(({ place }) => place).join(' ')} />
    <path class="qp dots" d=${dots.join('')} />`;
}

/** From empty at the bars' baseline to full at their top. */
export function renderBuffer({ pictures }: TimelineSlots, span: Span): SVGTemplateResult {
  const { top, baseline } = span.lanes;
  const points = pictures.slice(span.first, span.first + span.length).flatMap(({ buffer }, at) => {
    const y = buffer && baseline - (baseline - top) * Math.min(1, buffer.left);
    return y === undefined ? [] : `${centreOf(span.first + at, span).toFixed(1)} ${y.toFixed(1)}`;
  });
  return svg`<polyline class="buffer" points=${points.join(' ')} />`;
}

/** A triangle over each slot with a finding. `placeOf` gives nothing for one that is out of sight. */
export function renderFindings(
  { pictures }: TimelineSlots,
  placeOf: (slot: number) => number | undefined,
  y: number,
): SVGTemplateResult {
  const places = pictures.flatMap(({ findings }, slot) => (findings ? (placeOf(slot) ?? []) : []));
  return svg`<path class="finding" d=${places.map((x) => `M${x.toFixed(1)} ${y + 8}l-5-8h10z`).join('')} />`;
}

export function placeIn(span: Span): (slot: number) => number | undefined {
  return (slot) => (isWithin(slot, span) ? centreOf(slot, span) : undefined);
}

export function renderSlotLabels(slots: TimelineSlots, span: Span): SVGTemplateResult[] {
  const { baseline, height } = span.lanes;
  const step = roundUp(MIN_LABEL_GAP / span.pitch);
  const labels: SVGTemplateResult[] = [];
  for (let slot = Math.ceil(span.first / step) * step; isWithin(slot, span); slot += step) {
    const x = centreOf(slot, span);
    labels.push(svg`
      <path class="grid" d="M${x} ${baseline}V${height - 13}" />
      <text x=${x} y=${height - 3} text-anchor="middle">${countText(slots.order === 'display' ? slots.displayIndexIn(slot) : slot)}</text>`);
  }
  return labels;
}

export function renderColumn(kind: string, slot: number | undefined, span: Span): SVGTemplateResult | typeof nothing {
  if (slot === undefined || !isWithin(slot, span)) return nothing;
  const width = Math.max(3, span.pitch);
  return svg`<rect class=${kind} x=${centreOf(slot, span) - width / 2} y="1" width=${width} height=${span.lanes.baseline} rx="2" />`;
}

/** An arrow from the slot to each picture that it refers to. One that is out of sight runs off the edge. */
export function renderReferences(slots: TimelineSlots, slot: number, span: Span): SVGTemplateResult[] {
  if (!isWithin(slot, span)) return [];
  const targets = (slots.pictures[slot]?.references ?? []).map((reference) => slots.slotOf(reference));
  const [from, y] = [centreOf(slot, span), span.lanes.baseline + 2];
  return targets
    .filter((target) => target >= 0)
    .map((target) => {
      const to = centreOf(Math.max(span.first - 0.5, Math.min(target, span.first + span.length - 0.5)), span);
      const depth = Math.min(span.lanes.arcDepth, 6 + 1.3 * Math.sqrt(Math.abs(to - from)));
      const bend = y + (4 * depth) / 3;
      return isWithin(target, span)
        ? svg`
          <path class="reference" d="M${from} ${y}C${from} ${bend} ${to} ${bend} ${to} ${y + 4}" />
          <path class="arrowhead" d="M${to} ${y}l3 6h-6z" />`
        : svg`<path class="reference" d="M${from} ${y}Q${from} ${y + depth} ${to} ${y + depth}" />`;
    });
}

/** The whole stream. Each column shows the largest of its pictures. */
export function renderOverview({ pictures, count }: TimelineSlots, width: number, bottom: number): SVGTemplateResult[] {
  const columns = Math.min(count, Math.ceil(width / OVERVIEW_COLUMN));
  const largest: TimelinePicture[] = [];
  pictures.forEach((picture, slot) => {
    const column = Math.floor((slot * columns) / count);
    if (!(largest[column]?.bytes >= picture.bytes)) largest[column] = picture;
  });
  const full = Math.max(1, ...largest.map(({ bytes }) => bytes));
  const pitch = width / columns;
  const bars = new Bars();
  largest.forEach((picture, column) => {
    const height = (bottom - 3) * Math.sqrt(picture.bytes / full);
    bars.add(kindOf(picture), PLOT.left + column * pitch, pitch * 0.8, bottom - 1, height);
  });
  return bars.render();
}
