import { parseCall } from './arguments.js';
import { isInputAtRisk } from './input-guard.js';
import { standardOutput } from './output.js';
import { ExitStatus, report } from './report.js';

/** Each command loads its own code, so that none waits for another's. */
const COMMANDS = {
  info: async () => (await import('./info.js')).info,
  decode: async () => (await import('./decode.js')).decode,
  blocks: async () => (await import('./blocks.js')).blocks,
  syntax: async () => (await import('./syntax.js')).syntax,
  stats: async () => (await import('./stats.js')).stats,
  encode: async () => (await import('./encode.js')).encode,
  compare: async () => (await import('./compare.js')).compare,
  diff: async () => (await import('./diff.js')).diff,
  check: async () => (await import('./check.js')).check,
  open: async () => (await import('./open.js')).open,
};

export async function run(args: string[]): Promise<ExitStatus> {
  try {
    const call = parseCall(args);
    if (call === 'help') await standardOutput().write((await import('./help.js')).HELP);
    else if (call === 'version') await standardOutput().write(`${await version()}\n`);
    else {
      if (await isInputAtRisk(call)) return ExitStatus.WrongCall;
      const command = await COMMANDS[call.command]();
      return (await command(call)) ?? ExitStatus.Success;
    }
    return ExitStatus.Success;
  } catch (error) {
    return report(error);
  }
}

async function version(): Promise<string> {
  const { createRequire } = await import('node:module');
  return createRequire(import.meta.url)('mv-video/package.json').version;
}
