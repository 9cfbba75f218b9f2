import { TEMPLATE_MARGIN, TEMPLATE_THICKNESS } from '../core/extension/methods.js';
import type { Part } from './block-data.js';
import type { PictureLayout } from './block-tables.js';
import type { Traffic } from './explanation.js';

/** The search area of a template's strip is this much longer than the part's side, and this deep. */
export const SEARCH_OVERHANG = 2 * TEMPLATE_MARGIN;
export const SEARCH_DEPTH = TEMPLATE_THICKNESS + SEARCH_OVERHANG;

/** The reference samples that a part's experimental tools read besides its motion compensation, at most. */
export function toolTrafficOf(
  { width, height, l0, l1, tools }: Part,
  shift: PictureLayout['chromaShift'],
): Traffic['extra'] {
  if (tools?.includes('template')) {
    const searches = l0 && l1 ? 2 : 1;
    return { tool: 'template', luma: searches * SEARCH_DEPTH * (width + height + 2 * SEARCH_OVERHANG), chroma: 0 };
  }
  if (!tools?.includes('carried')) return undefined;
  // As if the samples arrived together, and were interpolated with two taps.
  const chroma = shift ? 2 * ((width >> shift.x) + 1) * ((height >> shift.y) + 1) : 0;
  return { tool: 'carried', luma: (width + 1) * (height + 1), chroma };
}
