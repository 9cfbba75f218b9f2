// The fragment of the comparison's URL. As in the player's, a name here never changes its meaning.

import { ROLES } from '../../../components/compare/compared.js';
import type { Role } from '../../../components/compare/compared.js';
import { FIRST_STATE, GAINS, LAYOUTS } from '../../../components/compare/view-state.js';
import type { ViewState } from '../../../components/compare/view-state.js';
import { DEFAULT_VIEW } from '../../render/view.js';
import { readLink, writeFields, writeLink } from '../share-link.js';

/** What a link shows. */
export interface SharedComparison {
  urls: Partial<Record<Role, string>>;
  /** The names of local files, which whoever follows the link must open. */
  files: Partial<Record<Role, string>>;
  /** The reference's index. */
  picture?: number | undefined;
  view: Omit<ViewState, 'position'>;
}

/** Without the `#`. */
export function writeComparisonLink({ urls, files, picture, view }: SharedComparison): string {
  const { layers, zoom, centre, pin, layout, wipe, gain, map } = view;
  const inputs = ROLES.flatMap((role) => [
    [role, urls[role]],
    [`${role}-file`, files[role]],
  ]);
  const own = {
    layout: layout === FIRST_STATE.layout ? undefined : layout,
    wipe: layout === 'wipe' ? wipe : undefined,
    gain: layout === 'difference' ? gain : undefined,
    map,
  };
  const asInPlayer = writeLink({ picture, pin, view: { ...DEFAULT_VIEW, layers, zoom, centre } });
  return [writeFields(Object.fromEntries(inputs)), asInPlayer, writeFields(own)].filter(Boolean).join('&');
}

/** Ignores what it does not understand. */
export function readComparisonLink(fragment: string): SharedComparison {
  const fields = new URLSearchParams(fragment.replace(/^#/, ''));
  const byRole = (suffix: string): SharedComparison['urls'] =>
    Object.fromEntries(ROLES.map((role) => [role, fields.get(role + suffix)]).filter(([, value]) => value));
  const { picture, pin, view } = readLink(fragment);
  const wipe = Number.parseFloat(fields.get('wipe') ?? '');
  return {
    urls: byRole(''),
    files: byRole('-file'),
    picture,
    view: {
      layers: fields.has('layers') ? view.layers : FIRST_STATE.layers,
      zoom: view.zoom,
      centre: view.centre,
      pin,
      layout: LAYOUTS.find((layout) => layout === fields.get('layout')) ?? FIRST_STATE.layout,
      wipe: wipe >= 0 && wipe <= 100 ? wipe : FIRST_STATE.wipe,
      gain: GAINS.find((gain) => String(gain) === fields.get('gain')) ?? FIRST_STATE.gain,
      map: fields.get('map') || undefined,
    },
  };
}
