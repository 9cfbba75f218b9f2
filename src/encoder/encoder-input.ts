// What is malformed is a `TypeError` at once. Whether a configuration is supported is found out later.

import type { EncodeOptions, MvVideoEncoderConfig } from './encoder-types.js';

const MEMBER_TYPES = {
  codec: 'string',
  width: 'number',
  height: 'number',
  displayWidth: 'number',
  displayHeight: 'number',
  framerate: 'number',
  bitrateMode: 'string',
  latencyMode: 'string',
  hevc: 'object',
  chromaFormat: 'string',
  bitDepth: 'number',
  reconstruction: 'boolean',
  qp: 'number',
  bFrames: 'number',
  references: 'number',
  keyInterval: 'number',
  fields: 'string',
  tools: 'object',
} satisfies Record<keyof MvVideoEncoderConfig, string>;

/** As in WebCodecs, only known members are kept: that is how callers can tell which are known. */
export function ownEncoderConfig(config: MvVideoEncoderConfig): MvVideoEncoderConfig {
  if (typeof config?.codec !== 'string' || config.codec.trim() === '') {
    throw new TypeError("The configuration needs a codec string, such as 'hvc1'.");
  }
  const names = (Object.keys(MEMBER_TYPES) as (keyof typeof MEMBER_TYPES)[]).filter(
    (name) => config[name] !== undefined,
  );
  const mistyped = names.find((name) => typeof config[name] !== MEMBER_TYPES[name]);
  if (mistyped) throw new TypeError(`${mistyped} must be of type ${MEMBER_TYPES[mistyped]}.`);

  const { displayWidth, displayHeight, framerate = 25, hevc, tools = [], latencyMode = 'quality' } = config;
  const hasDisplaySize = displayWidth !== undefined || displayHeight !== undefined;
  for (const name of [
    'width',
    'height',
    ...(hasDisplaySize ? (['displayWidth', 'displayHeight'] as const) : []),
  ] as const) {
    const size = config[name];
    if (size === undefined || !Number.isInteger(size) || size < 1)
      throw new TypeError(`${name} must be a whole number from 1 up, not ${size}.`);
  }
  if (!(framerate >= 1e-3 && framerate <= 1e6))
    throw new TypeError(`framerate must be from 0.001 to 1000000, not ${framerate}.`);
  if (!['hevc', 'annexb'].includes(hevc?.format ?? 'hevc')) throw new TypeError("hevc.format is 'hevc' or 'annexb'.");
  if (!['quality', 'realtime'].includes(latencyMode)) throw new TypeError("latencyMode is 'quality' or 'realtime'.");
  if (!Array.isArray(tools) || tools.some((tool) => typeof tool !== 'string')) {
    throw new TypeError("tools is an array of strings, such as ['wpp', 'direct-p=copy'].");
  }
  const known = Object.fromEntries(names.map((name) => [name, config[name]]));
  return structuredClone(known) as unknown as MvVideoEncoderConfig;
}

export function quantizerOf(options: EncodeOptions): number | undefined {
  const qp = options.hevc?.quantizer ?? undefined;
  if (qp === undefined || (Number.isInteger(qp) && qp >= 0 && qp <= 51)) return qp;
  throw new TypeError(`hevc.quantizer is a whole number from 0 to 51, not ${qp}.`);
}
