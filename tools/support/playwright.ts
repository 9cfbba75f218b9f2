import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

/** Runs the specs of a configuration with this program's arguments, and takes over their status. */
export function runPlaywright(config: string): void {
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const args = ['test', '--config', config, ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, [playwright, ...args], { stdio: 'inherit' }).status ?? 1;
}
