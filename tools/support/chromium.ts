import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const DISABLED_FEATURES = [
  // Each new context would load these in processes of their own, which costs more than a short test.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  // Chromium heeds only the last such list, so ours repeats what Playwright turns off to stay in control and offline.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'TcpPortRandomizationWin',
  'ThirdPartyStoragePartitioning',
];

/** Software WebGL, which is the same on every machine, and no traffic but the test's own. */
export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  `--disable-features=${DISABLED_FEATURES.join()}`,
];

const PROGRAM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

const PACKAGE_MANAGERS: Record<string, string[][]> = {
  'apt-get': [['update'], ['install', '-y', 'chromium']],
  dnf: [['install', '-y', 'chromium']],
  apk: [['add', 'chromium']],
  pacman: [['-S', '--noconfirm', 'chromium']],
};

/** The path of a Chromium: `CHROMIUM_PATH`, one on PATH or Playwright's own. Installs one if there is none. */
export function ensureChromium(): string {
  const path = findChromium() ?? downloadChromium() ?? installSystemChromium();
  if (!path) throw new Error('No Chromium was found and none could be installed. Install one, or set CHROMIUM_PATH.');
  return path;
}

function findChromium(): string | undefined {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting)) throw new Error(`CHROMIUM_PATH is ${setting}, which does not exist.`);
  return setting || [...PROGRAM_NAMES.map(findOnPath), chromium.executablePath()].find((p) => p && existsSync(p));
}

function findOnPath(program: string): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

function downloadChromium(): string | undefined {
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  run([process.execPath, playwright, 'install', '--no-shell', 'chromium']);
  const path = findChromium();
  // A bare Linux lacks the libraries that the download links to.
  if (path && process.platform === 'linux' && spawnSync(path, ['--version']).status !== 0) {
    run([process.execPath, playwright, 'install-deps', 'chromium']);
  }
  return path;
}

function installSystemChromium(): string | undefined {
  const manager = Object.keys(PACKAGE_MANAGERS).find(findOnPath);
  if (!manager) return undefined;
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '--non-interactive'];
  for (const step of PACKAGE_MANAGERS[manager]) run([...asRoot, manager, ...step]);
  return findChromium();
}

function run([program, ...args]: string[]): void {
  console.error(`Installing Chromium: ${program} ${args.join(' ')}`);
  spawnSync(program, args, { stdio: ['ignore', process.stderr, process.stderr] });
}
