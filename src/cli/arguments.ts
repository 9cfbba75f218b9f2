import { parseArgs } from 'node:util';
import { UsageError } from './report.js';

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  threads: { type: 'string' },
  verify: { type: 'boolean' },
  json: { type: 'boolean' },
  frames: { type: 'string' },
  format: { type: 'string' },
  framerate: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const COMMANDS = {
  info: ['json', 'framerate'],
  decode: ['output', 'threads', 'verify', 'framerate'],
  blocks: ['frames', 'format', 'threads', 'framerate'],
};

const MAX_THREADS = 256;

export const HELP = `Usage:
  mv-video info FILE [--json]
  mv-video decode FILE [-o OUT] [--threads N] [--verify]
  mv-video blocks FILE [--frames A:B] [--format ndjson|csv] [--threads N]

Commands:
  info     Describe the container, the stream and each picture
  decode   Decode the first video track
  blocks   Write how each block was coded to standard output

FILE is a path, an HTTP URL, or - for standard input. It holds HEVC: raw, or in
MP4, MOV, Matroska, MPEG-TS or HLS.

Options:
  -o, --output OUT   A .yuv or .y4m file, or - for raw samples on standard output.
                     Without it, pictures are discarded
  --threads N        Decoder threads (default: one for each core)
  --verify           Check each picture against its hash SEI
  --json             Write JSON instead of text
  --frames A:B       Pictures from A up to but not including B, counted from 0 in
                     display order. Either may be left out; N alone is one picture
  --format FORMAT    ndjson, a picture a line (default), or csv, a part a row
  --framerate RATE   For a raw stream that states none (default: 25)
  -h, --help         Show this text
  -v, --version      Show the version

Exit status: 0 for success, 1 for unreadable or damaged input, 2 for a wrong call.
`;

/** A checked command line. */
export interface Call {
  command: keyof typeof COMMANDS;
  file: string;
  output: string | undefined;
  threads: number | undefined;
  frameRate: number | undefined;
  verify: boolean;
  json: boolean;
  /** `end` is exclusive. */
  frames: { start: number; end: number };
  format: 'ndjson' | 'csv';
}

export function parseCall(args: string[]): Call | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [command, file, extra] = positionals;
  if (values.help || command === 'help') return 'help';
  if (values.version) return 'version';
  if (command === undefined) throw new UsageError('Name a command: info, decode or blocks.');
  if (!isCommand(command)) throw new UsageError(`"${command}" is not a command; there are info, decode and blocks.`);
  if (!file) throw new UsageError(`${command} needs a FILE.`);
  if (extra !== undefined) throw new UsageError(`${command} takes one FILE, but "${extra}" follows it.`);
  const misplaced = Object.keys(values).find((name) => !COMMANDS[command].includes(name));
  if (misplaced) throw new UsageError(`${command} has no option --${misplaced}.`);
  const { format = 'ndjson' } = values;
  if (format !== 'ndjson' && format !== 'csv') throw new UsageError(`--format is ndjson or csv, not "${format}".`);
  return {
    command,
    file,
    output: values.output,
    threads: values.threads === undefined ? undefined : parseThreads(values.threads),
    frameRate: values.framerate === undefined ? undefined : parseFrameRate(values.framerate),
    verify: values.verify ?? false,
    json: values.json ?? false,
    frames: parseFrames(values.frames ?? ':'),
    format,
  };
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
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

function parseThreads(text: string): number {
  const threads = /^\d+$/.test(text) ? Number(text) : 0;
  if (threads >= 1 && threads <= MAX_THREADS) return threads;
  throw new UsageError(`--threads is a whole number from 1 to ${MAX_THREADS}, not "${text}".`);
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
