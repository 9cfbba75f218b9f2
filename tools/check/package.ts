// Installs the packed tarball in each of examples/, and plays a clip there. Needs the npm registry, and takes minutes.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
const args = ['test', '--config', 'playwright.package.config.ts', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, [playwright, ...args], { stdio: 'inherit' }).status ?? 1;
