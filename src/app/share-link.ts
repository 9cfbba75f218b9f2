// The fragment of the app's URL. Links live on in other people's notes, so a name here never changes its meaning.

import { TABS } from '../inspector/bookmark.js';
import type { Bookmark } from '../inspector/bookmark.js';
import type { Point } from '../render/geometry.js';
import { layersNamed, parseLayers } from '../render/layers/index.js';
import { FIELDS, PLANES, STAGES, VECTOR_LISTS, DEFAULT_VIEW } from '../render/view.js';
import type { View } from '../render/view.js';

/** What a link shows. */
export interface SharedView extends Bookmark {
  /** A video's URL. Without this or `file`, the sample. */
  src?: string | undefined;
  /** The name of a local file, which whoever follows the link must open. */
  file?: string | undefined;
  /** The picture to pause on. */
  picture?: number | undefined;
  view: Omit<View, 'marks'>;
}

/** For a link that names none. */
const USUAL_LAYERS = ['mv', 'cu'];

/** Without the `#`. What is as usual is left out, but for the layers. */
export function writeLink({ src, file, picture, view, pin, tab }: SharedView): string {
  const { opacity, zoom, centre } = view;
  const layers = layersNamed(view.layers).map(({ name }) =>
    name in opacity ? `${name}:${rounded(opacity[name])}` : name,
  );
  const unusual = <Name extends 'plane' | 'stage' | 'vectorLists' | 'fields'>(name: Name): string | undefined =>
    view[name] === DEFAULT_VIEW[name] ? undefined : view[name];
  const fields = {
    src,
    file,
    picture,
    layers: layers.join(),
    zoom: zoom > 1 ? rounded(zoom) : undefined,
    centre: zoom > 1 && centre ? `${rounded(centre.x)},${rounded(centre.y)}` : undefined,
    plane: unusual('plane'),
    stage: unusual('stage'),
    lists: unusual('vectorLists'),
    vectors: view.vectorsPerPicture ? 'per-picture' : undefined,
    fields: unusual('fields'),
    deinterlace: view.deinterlace ? undefined : 'off',
    pin: pin && `${pin.x},${pin.y}`,
    tab: tab === TABS[0] ? undefined : tab?.toLowerCase(),
  };
  return writeFields(fields);
}

/** Leaves out those that are `undefined`. */
export function writeFields(fields: Record<string, string | number | undefined>): string {
  return Object.entries(fields)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${escaped(String(value))}`))
    .join('&');
}

/** Ignores what it does not understand, which a later version may have written. */
export function readLink(fragment: string): SharedView {
  const fields = new URLSearchParams(fragment.replace(/^#/, ''));
  const choice = <Value>(name: string, values: readonly Value[]): Value =>
    values.find((value) => value === fields.get(name)) ?? values[0];
  const entries = (fields.get('layers')?.split(/[\s,]+/) ?? USUAL_LAYERS).map((entry) => entry.split(':'));
  const layers = parseLayers(entries.map(([name]) => name).join());
  const opacities = entries.map(([name, value]) => [name, numberIn(value)] as const);
  const picture = numberIn(fields.get('picture'));
  const zoom = numberIn(fields.get('zoom'));
  const pin = pointIn(fields.get('pin'));
  return {
    src: fields.get('src') || undefined,
    file: fields.get('file') || undefined,
    picture: Number.isInteger(picture) ? picture : undefined,
    pin: pin && { x: Math.floor(pin.x), y: Math.floor(pin.y) },
    tab: TABS.find((tab) => tab.toLowerCase() === fields.get('tab')),
    view: {
      layers,
      opacity: Object.fromEntries(opacities.filter(([name, value]) => layers.includes(name) && value <= 1)),
      zoom: zoom > 1 ? zoom : 1,
      centre: pointIn(fields.get('centre')) ?? null,
      plane: choice('plane', PLANES),
      stage: choice('stage', STAGES),
      vectorLists: choice('lists', VECTOR_LISTS),
      vectorsPerPicture: fields.get('vectors') === 'per-picture',
      fields: choice('fields', FIELDS),
      deinterlace: fields.get('deinterlace') !== 'off',
    },
  };
}

function pointIn(text: string | null): Point | undefined {
  const [x, y] = (text ?? '').split(',').map(numberIn);
  return x >= 0 && y >= 0 ? { x, y } : undefined;
}

/** `NaN` for all but a plain number from 0. */
function numberIn(text: string | null | undefined): number {
  return /^\d{1,15}(\.\d+)?$/.test(text ?? '') ? Number(text) : NaN;
}

function rounded(value: number): number {
  return Number(value.toFixed(3));
}

/** Leaves what a fragment may hold readable. */
function escaped(text: string): string {
  return new URLSearchParams([['', text]])
    .toString()
    .slice(1)
    .replaceAll(/%2C|%2F|%3A/g, decodeURIComponent);
}
