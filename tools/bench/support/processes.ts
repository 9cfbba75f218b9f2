// Entrants that are timed as whole processes, from their start to their exit.
import { execFileSync, spawnSync } from 'node:child_process';
import type { Entrant } from './report.js';

const MAIN = 'dist/lib/src/cli/main.js';
/** On Linux, `maxRSS` starts at the size of the parent, which has just held the whole clip. */
const TELL_PEAK = `import fs from 'node:fs';
  const own = () => /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
  process.on('exit', () => fs.writeSync(1, ' ' + (process.platform === 'linux' ? own() : process.resourceUsage().maxRSS)));`;

/** A process that fails ends the benchmark. */
export function timed(program: string, args: string[]): Entrant {
  return {
    async measure() {
      const start = performance.now();
      execFileSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
      return performance.now() - start;
    },
  };
}

export function commandLine(...args: string[]): Entrant {
  return timed(process.execPath, [MAIN, ...args]);
}

/** A program that reads the block data of every picture, and does nothing with it. */
export function parsingAlone(clip: string): Entrant {
  const program = `import { readBlocks } from './dist/lib/src/entries/codec.js';
    for await (const blocks of readBlocks(process.argv[1], { threads: 1 }));`;
  return timed(process.execPath, ['--input-type=module', '--eval', program, clip]);
}

/** The peak resident memory of a call, in MB. */
export function peakMegabytes(...args: string[]): number {
  const preload = ['--import', `data:text/javascript,${encodeURIComponent(TELL_PEAK)}`];
  const output = execFileSync(process.execPath, [...preload, MAIN, ...args], { encoding: 'utf8' });
  return (Number(output.split(' ').at(-1)) * 1024) / 1e6;
}

export function nativeFfmpeg(path: string, clip: string): Entrant {
  return timed(path, ['-v', 'fatal', '-threads', '1', '-i', clip, '-fps_mode', 'passthrough', '-f', 'null', '-']);
}

/** Such as `5.1`; nothing if the program does not run. */
export function ffmpegVersion(path: string): string | undefined {
  return /version \D?(\d+\.\d+|\S+)/.exec(spawnSync(path, ['-version'], { encoding: 'utf8' }).stdout ?? '')?.[1];
}
