import { fromDiff, fromSourceDiff, nameInSentence } from '../../../components/compare/compared.js';
import type { Compared, Input, Inputs } from '../../../components/compare/compared.js';
import { postNews, serve } from '../../base/workers.js';
import { mapAreas } from '../../quality/areas.js';
import { diffAgainstSource, diffVideos } from '../../quality/diff.js';
import type { AreaMap } from '../../quality/types.js';
import type { Size } from '../../render/geometry.js';

interface PictureOfInput {
  input: Input;
  index: number;
}

/** Its news is the share of the comparison that is done. URLs are absolute. */
export interface Differ {
  compare(inputs: Inputs): Promise<Compared>;
  map(reference: PictureOfInput, test: PictureOfInput, size: Size): Promise<AreaMap>;
}

async function compare(inputs: Inputs): Promise<Compared> {
  const { a, b, source } = inputs;
  const options = { progress: (share: number) => postNews(share) };
  if (a && b && source) return fromSourceDiff(await diffAgainstSource(a, b, source, options));
  // Of two, the source is the reference if it is one of them.
  const roles = (['source', 'a', 'b'] as const).filter((role) => inputs[role]);
  const [first, second] = roles.flatMap((role) => inputs[role] ?? []);
  const names = roles.map(nameInSentence);
  return fromDiff(await diffVideos(first, second, { ...options, names }), roles);
}

serve<Differ>({ compare, map: (reference, test, size) => mapAreas(reference, test, size) });
