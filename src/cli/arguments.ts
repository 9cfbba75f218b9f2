import { parseArgs } from 'node:util';
import type { StreamLimits } from '../analysis/check/rules.js';
import type { OpenOptions } from '../demux/types.js';
import type { CodingOptions, FieldOrder } from '../encoder/settings.js';
import { UsageError } from './report.js';

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  threads: { type: 'string' },
  verify: { type: 'boolean' },
  json: { type: 'boolean' },
  frames: { type: 'string' },
  format: { type: 'string' },
  grid: { type: 'string' },
  residual: { type: 'boolean' },
  jobs: { type: 'string' },
  'keep-damaged': { type: 'boolean' },
  framerate: { type: 'string' },
  qp: { type: 'string' },
  recon: { type: 'string' },
  tool: { type: 'string', multiple: true },
  anchor: { type: 'string', multiple: true },
  family: { type: 'string' },
  rank: { type: 'boolean' },
  'b-frames': { type: 'string' },
  references: { type: 'string' },
  'key-interval': { type: 'string' },
  fields: { type: 'string' },
  variant: { type: 'string' },
  'audio-track': { type: 'string' },
  vbv: { type: 'string' },
  'max-gop': { type: 'string' },
  'max-spike': { type: 'string' },
  source: { type: 'string' },
  'min-psnr': { type: 'string' },
  'min-ssim': { type: 'string' },
  port: { type: 'string' },
  'no-browser': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const OPENING_OPTIONS = ['framerate', 'variant', 'audio-track'];
const CODING_OPTIONS = [
  'tool',
  'b-frames',
  'references',
  'key-interval',
  'fields',
  'frames',
  'threads',
  ...OPENING_OPTIONS,
];

const COMMANDS = {
  info: ['json', ...OPENING_OPTIONS],
  decode: ['output', 'threads', 'verify', 'frames', ...OPENING_OPTIONS],
  blocks: ['output', 'frames', 'format', 'grid', 'residual', 'jobs', 'keep-damaged', 'threads', ...OPENING_OPTIONS],
  syntax: ['json', 'frames', ...OPENING_OPTIONS],
  stats: ['json', 'frames', 'threads', ...OPENING_OPTIONS],
  encode: ['output', 'qp', 'recon', ...CODING_OPTIONS],
  compare: ['json', 'anchor', 'family', 'rank', ...CODING_OPTIONS],
  diff: ['json', 'source', 'min-psnr', 'min-ssim', 'threads', 'framerate'],
  check: ['json', 'vbv', 'max-gop', 'max-spike', 'threads', ...OPENING_OPTIONS],
  open: ['source', 'port', 'no-browser'],
};
/** The others take one. */
const MOST_FILES: Partial<Record<Call['command'], number>> = { blocks: Infinity, check: Infinity, diff: 2, open: 2 };
const COMMAND_NAMES = Object.keys(COMMANDS).join(', ');

const MAX_THREADS = 256;
const MAX_PORT = 65_535;
const FORMATS = ['ndjson', 'csv', 'npz'] as const;

/** A checked command line. */
export interface Call {
  command: keyof typeof COMMANDS;
  /** The first of `files`. Only `blocks` and `compare --rank` take more. */
  file: string;
  files: string[];
  output: string | undefined;
  threads: number | undefined;
  opening: Pick<OpenOptions, 'frameRate' | 'variant' | 'audioTrack'>;
  verify: boolean;
  json: boolean;
  /** `end` is exclusive. */
  frames: { start: number; end: number };
  format: (typeof FORMATS)[number];
  grid: number | undefined;
  residual: boolean;
  jobs: number | undefined;
  keepsDamaged: boolean;
  limits: StreamLimits;
  thresholds: { psnr: number | undefined; ssim: number | undefined };
  /** The original that encodes are compared with. */
  source: string | undefined;
  port: number | undefined;
  opensBrowser: boolean;
  recon: string | undefined;
  /** Checked by the commands that encode. */
  coding: CodingOptions;
  comparing: { anchor: string[]; family: string | undefined; rank: boolean };
}

export function parseCall(args: string[]): Call | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [command, ...files] = positionals;
  const [file] = files;
  if (values.help || command === 'help') return 'help';
  if (values.version) return 'version';
  if (command === undefined) throw new UsageError(`Name a command: ${COMMAND_NAMES}.`);
  if (!isCommand(command)) throw new UsageError(`"${command}" is not a command; there are ${COMMAND_NAMES}.`);
  if (!file) throw new UsageError(`${command} needs a FILE.`);
  const most = values.rank ? Infinity : (MOST_FILES[command] ?? 1);
  if (files.length > most) {
    const taken = most === 1 ? `one FILE${command === 'compare' ? ' without --rank' : ''}` : `up to ${most} files`;
    throw new UsageError(`${command} takes ${taken}, but "${files[most]}" follows it.`);
  }
  const misplaced = Object.keys(values).find((name) => !COMMANDS[command].includes(name));
  if (misplaced) throw new UsageError(`${command} has no option --${misplaced}.`);
  if (values.output === '') throw new UsageError('-o needs a name.');
  const format = parseFormat(values.format, values.output);
  const forArrays = ['grid', 'residual'].find((name) => name in values);
  if (forArrays && format !== 'npz') throw new UsageError(`--${forArrays} goes with --format npz.`);
  return {
    command,
    file,
    files,
    output: values.output,
    threads: parseBetween('threads', values.threads, 1, MAX_THREADS),
    opening: {
      frameRate: values.framerate === undefined ? undefined : parseFrameRate(values.framerate),
      variant: values.variant,
      audioTrack: values['audio-track'],
    },
    verify: values.verify ?? false,
    json: values.json ?? false,
    frames: parseFrames(values.frames ?? ':'),
    format,
    grid: parseGrid(values.grid),
    residual: values.residual ?? false,
    jobs: parseBetween('jobs', values.jobs, 1, MAX_THREADS),
    keepsDamaged: values['keep-damaged'] ?? false,
    limits: {
      vbv: values.vbv === undefined ? undefined : parseVbv(values.vbv),
      maxGop: parseBetween('max-gop', values['max-gop'], 1, Number.MAX_SAFE_INTEGER),
      maxSpike: parsePositive('max-spike', values['max-spike']),
    },
    thresholds: {
      psnr: parsePositive('min-psnr', values['min-psnr']),
      ssim: parsePositive('min-ssim', values['min-ssim']),
    },
    source: values.source,
    port: parseBetween('port', values.port, 0, MAX_PORT),
    opensBrowser: !values['no-browser'],
    recon: values.recon,
    coding: {
      qp: parseCount('qp', values.qp),
      bFrames: parseCount('b-frames', values['b-frames']),
      references: parseCount('references', values.references),
      keyInterval: parseCount('key-interval', values['key-interval']),
      fields: values.fields as FieldOrder | undefined,
      tools: values.tool ?? [],
    },
    comparing: { anchor: values.anchor ?? [], family: values.family, rank: values.rank ?? false },
  };
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  const negative = args.findIndex((arg, at) => /^-\d/.test(arg) && /^--[\w-]+$/.test(args[at - 1] ?? ''));
  if (negative > 0) throw new UsageError(`${args[negative - 1]} takes no negative number.`);
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // The rest of Node's message is advice about arguments that start with a dash.
    throw new UsageError(`${(error as Error).message.split(/\.\s|\.$/)[0]}.`);
  }
}

function isCommand(name: string): name is Call['command'] {
  return Object.hasOwn(COMMANDS, name);
}

function parseCount(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`--${name} is a whole number, not "${text}".`);
}

/** Without `--format`, the ending of the output tells. */
function parseFormat(text: string | undefined, output = ''): Call['format'] {
  const format = FORMATS.find((name) =>
    text === undefined ? output.toLowerCase().endsWith(`.${name}`) : text === name,
  );
  if (format || text === undefined) return format ?? 'ndjson';
  throw new UsageError(`--format is ndjson or csv for text and npz for arrays, not "${text}".`);
}

function parseGrid(text: string | undefined): number | undefined {
  if (text === undefined || /^(?:4|8|16)$/.test(text)) return parseCount('grid', text);
  throw new UsageError(`--grid is 4, 8 or 16, not "${text}".`);
}

function parseBetween(name: string, text: string | undefined, least: number, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
  throw new UsageError(`--${name} is a whole number from ${range}, not "${text}".`);
}

function parsePositive(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[\d.]+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UsageError(`--${name} is a positive number, not "${text}".`);
}

function parseVbv(text: string): StreamLimits['vbv'] {
  const [bitRate, size] = /^[\d.]+:[\d.]+$/.test(text) ? text.split(':').map((part) => 1000 * Number(part)) : [];
  if (bitRate > 0 && size > 0) return { bitRate, size };
  throw new UsageError(`--vbv is a rate in kbit/s and a size in kbit, such as 5000:10000, not "${text}".`);
}

function parseFrameRate(text: string): number {
  const [, pictures, seconds = '1'] = /^([\d.]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const rate = Number(pictures) / Number(seconds);
  if (rate > 0 && rate <= 1e6) return rate;
  throw new UsageError(`--framerate is a positive number such as 25 or 30000/1001, not "${text}".`);
}

function parseFrames(text: string): Call['frames'] {
  if (/^\d+$/.test(text)) return { start: Number(text), end: Number(text) + 1 };
  const match = /^(\d*):(\d*)$/.exec(text);
  if (!match) throw new UsageError(`--frames is a range such as 10:20, not "${text}".`);
  const frames = { start: Number(match[1]), end: match[2] ? Number(match[2]) : Infinity };
  if (frames.start < frames.end) return frames;
  throw new UsageError(`--frames ${text} holds no picture: the range stops before its second number.`);
}
