// The error of each area of a picture: fetched when it is looked at, and drawn over the picture.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { messageOf } from '../../src/base/errors.js';
import { Throttle } from '../../src/base/pacing.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { AREA_SIZE } from '../../src/quality/areas.js';
import type { AreaMap } from '../../src/quality/types.js';
import type { Point } from '../../src/render/geometry.js';
import { isPlayable, nameInSentence, ROLE_NAMES } from './compared.js';
import type { Compared } from './compared.js';
import type { MapGround, ViewMap } from './view-state.js';

/** By side. The reference has none. */
export type SideMaps = (AreaMap | undefined)[];

type Colour = [red: number, green: number, blue: number, alpha: number];

const MAPS_KEPT = 32;
/** In decibels: from a clear area to one in full colour. */
const ERROR_SPAN = 18;
const GAIN_SPAN = 10;
/** An area without any error counts as this, so that two can be subtracted. */
const BEST_PSNR = 60;

const errorColour = (share: number): Colour => [255, 220 * (1 - share), 60 * share, 0.8 * Math.sqrt(share)];
const gainColour = (share: number): Colour =>
  share < 0 ? [245, 100, 10, -0.85 * share] : [31, 143, 255, 0.85 * share];

/** The maps of one comparison. */
export class ErrorMaps {
  /** Why the picture that was last asked for could not be measured. */
  problem: string | undefined;
  readonly #compared: Compared;
  readonly #measure: (position: number) => Promise<SideMaps>;
  readonly #changed: () => void;
  readonly #known = new Map<number, SideMaps>();
  readonly #measuring = new Throttle(0, () => this.load(this.#wanted));
  #wanted = 0;

  constructor(compared: Compared, measure: (position: number) => Promise<SideMaps>, changed: () => void) {
    this.#compared = compared;
    this.#measure = measure;
    this.#changed = changed;
  }

  /** What is known now. What is not is asked for, and `changed` is called when it is there. */
  at(position: number): SideMaps {
    const known = this.#known.get(position);
    if (known) return known;
    this.#wanted = position;
    this.#measuring.request();
    return [];
  }

  async load(position: number): Promise<SideMaps> {
    let maps = this.#known.get(position);
    if (maps) return maps;
    try {
      [maps, this.problem] = [await this.#measure(position), undefined];
    } catch (error) {
      [maps, this.problem] = [[], `The error of this picture could not be measured. ${messageOf(error)}`];
    }
    const [oldest] = this.#known.keys();
    if (this.#known.size >= MAPS_KEPT) this.#known.delete(oldest);
    this.#known.set(position, maps);
    this.#changed();
    return maps;
  }

  /** The map of the error, and with a source that of the second side against the first. */
  get viewMaps(): ViewMap[] {
    const { sides, reference } = this.#compared;
    const shown = sides.filter(isPlayable);
    const [first, second] = sides.map(({ role }) => ROLE_NAMES[role]);
    const means = sides.flatMap(({ quality }) => quality?.psnr.y ?? []);
    const clear = Math.round(Math.min(BEST_PSNR, means.length > 0 ? Math.max(...means) + 2 : Infinity));
    const mapsFor = ({ state, isPlaying }: MapGround): SideMaps => (isPlaying ? [] : this.at(state.position));
    const error: ViewMap = {
      name: 'error',
      label: 'Error map',
      title: `How far each area is from ${nameInSentence(reference.role)}`,
      draw: (ground) => {
        const map = mapsFor(ground)[sides.indexOf(shown[ground.side])];
        return map && this.#draw(map, ground, (at) => errorColour(clamp((clear - psnrIn(map, at)) / ERROR_SPAN, 0)));
      },
      legend: () =>
        legendOf(`Luma PSNR of each area: ${clear} dB`, [0, 0.3, 0.6, 1].map(errorColour), `${clear - ERROR_SPAN} dB`),
    };
    const gain: ViewMap = {
      name: 'gain',
      label: `${second} against ${first}`,
      title: `Where ${second} is better than ${first}, and where it is worse`,
      draw: (ground) => {
        const [a, b] = mapsFor(ground);
        if (!a || !b || ground.side !== shown.length - 1) return nothing;
        return this.#draw(b, ground, (at) => gainColour(clamp((psnrIn(b, at) - psnrIn(a, at)) / GAIN_SPAN, -1)));
      },
      legend: () =>
        legendOf(`${second} is ${GAIN_SPAN} dB worse`, [-1, 0, 1].map(gainColour), `${GAIN_SPAN} dB better`),
    };
    return sides[0].quality ? [error, gain] : [error];
  }

  /** A canvas with one pixel for each area, which CSS lays over the picture. */
  #draw(map: AreaMap, { lens, state }: MapGround, colourAt: (at: number) => Colour): TemplateResult {
    const { origin, across, down, bounds } = lens.place(state);
    const axes = [across.x, across.y, down.x, down.y].map((each) => each * AREA_SIZE);
    const matrix = [...axes, origin.x - bounds.x, origin.y - bounds.y];
    const { x, y, width, height } = bounds;
    return html`<div
      class="areas"
      .style=${`left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px; --matrix: matrix(${matrix.join()})`}
    >
      ${guard([map, state.map], () => paint(map, colourAt))}
    </div>`;
  }
}

/** `null` if the area has no error. */
export function psnrAt({ columns, errors }: AreaMap, { x, y }: Rect): number | null {
  const error = errors[(y / AREA_SIZE) * columns + x / AREA_SIZE];
  return error > 0 ? -10 * Math.log10(error) : null;
}

/** The middle of the area with the largest error. */
export function worstPointOf({ columns, errors }: AreaMap): Point {
  const at = errors.indexOf(errors.reduce((most, error) => Math.max(most, error), 0));
  return { x: ((at % columns) + 0.5) * AREA_SIZE, y: (Math.floor(at / columns) + 0.5) * AREA_SIZE };
}

function psnrIn({ errors }: AreaMap, at: number): number {
  return Math.min(BEST_PSNR, -10 * Math.log10(errors[at]));
}

function clamp(share: number, least: number): number {
  return Math.max(least, Math.min(share, 1));
}

function paint({ columns, rows }: AreaMap, colourAt: (at: number) => Colour): HTMLCanvasElement {
  const image = new ImageData(columns, rows);
  for (let at = 0; at < columns * rows; at++) {
    const [red, green, blue, alpha] = colourAt(at);
    image.data.set([red, green, blue, 255 * alpha], 4 * at);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

function legendOf(from: string, colours: Colour[], to: string): TemplateResult {
  const stops = colours.map((colour) => `rgba(${colour.join()})`).join();
  return html`<p class="note">
    ${from} <span class="ramp" .style=${`background: linear-gradient(to right, ${stops}), #777`}></span> ${to}
  </p>`;
}
