// What a stream's messages say of high dynamic range and of the encoder.

import type { ConformanceReader, HdrMetadata } from '../conformance.js';
import type { SyntaxNode } from '../syntax-node.js';

/** The steps in which colours and luminances are coded. */
const PER_CHROMATICITY = 50_000;
const PER_CANDELA = 10_000;
/** SMPTE ST 2094-40: country, provider, and the provider's code. */
const HDR10_PLUS = [0xb5, 0x3c, 1];
/** Country and provider. */
const DOLBY = [0xb5, 0x3b];

type Metadata = ConformanceReader['metadata'];

/** Takes a message of the syntax tree. What is known already stays. */
export function noteMetadata(metadata: Metadata, { name, children = [], problem }: SyntaxNode): void {
  const values = (pattern: RegExp): number[] =>
    children.filter((child) => pattern.test(child.name)).map(({ value }) => Number(value));
  const add = (hdr: HdrMetadata): void => void (metadata.hdr = { ...hdr, ...metadata.hdr });
  const addDynamic = (kind: string): void =>
    void (metadata.hdr = { ...metadata.hdr, dynamic: [...new Set([...(metadata.hdr?.dynamic ?? []), kind])] });

  // The codes name it, even if the rest cannot be read.
  if (String(values(/^itu_t_t35_/).slice(0, HDR10_PLUS.length)) === String(HDR10_PLUS)) return addDynamic('HDR10+');
  if (problem) return;
  if (name === 'mastering_display_colour_volume') {
    const [xs, ys] = [values(/_x$/), values(/_y$/)];
    const [green, blue, red, white] = xs.map((x, at): [number, number] => [
      x / PER_CHROMATICITY,
      ys[at] / PER_CHROMATICITY,
    ]);
    const [maxLuminance, minLuminance] = values(/_luminance$/).map((steps) => steps / PER_CANDELA);
    add({ masteringDisplay: { red, green, blue, white, minLuminance, maxLuminance } });
  } else if (name === 'content_light_level_info' || name === 'metadata_hdr_cll') {
    const [maxContentLightLevel, maxFrameAverageLightLevel] = values(/_light_level$|^max_(cll|fall)$/);
    add({ maxContentLightLevel, maxFrameAverageLightLevel });
  } else if (name === 'metadata_hdr_mdcv') {
    // AV1 has the same in fixed point, and in another order.
    const [xs, ys] = [values(/_x$/), values(/_y$/)];
    const [red, green, blue, white] = xs.map((x, at): [number, number] => [fixed(x, 16), fixed(ys[at], 16)]);
    const [max, min] = values(/^luminance_/);
    add({ masteringDisplay: { red, green, blue, white, minLuminance: fixed(min, 14), maxLuminance: fixed(max, 8) } });
  } else if (
    name === 'Dolby Vision' ||
    (name === 'metadata_itut_t35' && String(values(/^itu_t_t35_/)) === String(DOLBY))
  )
    addDynamic('Dolby Vision');
  else metadata.encoder ??= encoderIn(children);
}

/** To the places that the standards of colour give. */
export function fixed(value: number, fractionBits: number): number {
  return Number((value / 2 ** fractionBits).toFixed(4));
}

/** x264 and x265 write their names, a notice and their options. */
function encoderIn(elements: SyntaxNode[]): Metadata['encoder'] {
  const text = elements.find(({ name, children }) => name === 'user_data_payload' && children);
  if (!text?.children) return undefined;
  return {
    name: String(text.value).split(/ - (?:H\.26|Copy)/)[0],
    settings: Object.fromEntries(
      text.children.filter(({ name }) => name).map(({ name, value = '' }) => [name, String(value)]),
    ),
  };
}
