import type { ShaderSources } from '../gl/program.js';
import type { Legend } from '../legend.js';

/** One overlay: shaders that turn each row of a block table into quads. `glsl.ts` has what they can call. */
export interface Layer extends ShaderSources {
  /** Its name in the `overlay` attribute. */
  name: string;
  legend: Legend;
  table: 'blocks' | 'parts' | 'transforms';
  quadsPerRow: number;
  /** Shows the picture in grey, so that the only hues are the layer's. */
  greysPicture?: boolean;
}
