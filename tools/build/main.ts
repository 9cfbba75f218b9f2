// npm run build [-- core [NAME]... | lib | browser | devtools | app]
// Without a name it builds them all. The other parts take the cores as they are in build/.
import { execSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** Safari runs a worker's entry a second time if a chunk imports it, so what chunks share gets a file of its own. */
const WORKER_BODY = {
  name: 'session',
  tags: ['$initial' as const],
  test: (id: string): boolean => !/(player|parser)-worker\.ts$/.test(id),
  minSize: 10_000,
};

/** Released versions had their entry points here, and programs may import them by path. */
const RELEASED_PATHS = {
  index: './entries/element.js',
  'codec/index': '../entries/codec.js',
  'playwright/index': '../entries/playwright.js',
};

/** Only those whose sources have changed. */
function buildCores(names: string[]): void {
  const { status } = spawnSync(process.execPath, [...process.execArgv, 'tools/build/core.ts', ...names], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** dist/app, as vite.config.ts describes it. */
async function buildApp(): Promise<void> {
  await (await import('vite')).build({ logLevel: 'warn' });
}

/** Plain modules with types, for Node and for bundlers. They keep the sources' layout, and so find the core. */
async function buildLib(): Promise<void> {
  execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' });
  mkdirSync('dist/lib/build', { recursive: true });
  for (const file of readdirSync('build').filter((name) => name.endsWith('.wasm'))) {
    copyFileSync(`build/${file}`, `dist/lib/build/${file}`);
  }
  for (const [path, entry] of Object.entries(RELEASED_PATHS)) {
    mkdirSync(dirname(`dist/lib/src/${path}`), { recursive: true });
    for (const type of ['js', 'd.ts']) writeFileSync(`dist/lib/src/${path}.${type}`, `export * from '${entry}';\n`);
  }
  await (await import('./cli.js')).buildCli();
  chmodSync('dist/lib/src/cli/main.js', 0o755);
  execSync('cem analyze --quiet', { stdio: 'inherit' });
}

/** dist/mv-video.js, the other plain scripts, and what they load. */
async function buildBrowser(): Promise<void> {
  rmSync('dist/assets', { recursive: true, force: true });
  await buildScript('element', 'mv-video.js');
  await buildScript('attach', 'attach.js');
  await buildScript('media-source', 'media-source.js');
  writeLicences();
}

/** Each is built apart, since chunks that they shared would make the tag's download larger. */
async function buildScript(entry: string, fileName: string): Promise<void> {
  const { build } = await import('vite');
  const inject: Record<string, [string, string]> = {
    Worker: [resolve('src/worker/any-origin-worker.ts'), 'AnyOriginWorker'],
  };
  await build({
    configFile: false,
    logLevel: 'warn',
    base: './',
    publicDir: false,
    plugins: [
      (await import('./compact-templates.js')).compactTemplates,
      {
        name: 'import-the-tag-as-built',
        enforce: 'pre',
        resolveId: (id) => (id === './element.js' ? { id: './mv-video.js', external: true } : undefined),
      },
    ],
    worker: {
      format: 'es',
      rolldownOptions: { transform: { inject }, output: { codeSplitting: { groups: [WORKER_BODY] } } },
    },
    build: {
      target: 'es2022',
      emptyOutDir: false,
      assetsInlineLimit: 0,
      modulePreload: false,
      rolldownOptions: {
        input: `src/entries/${entry}.ts`,
        preserveEntrySignatures: 'allow-extension',
        makeAbsoluteExternalsRelative: false,
        transform: { inject },
        output: { entryFileNames: fileName },
      },
    },
  });
}

/** Vite's own list leaves out what only workers import. */
function writeLicences(): void {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: object };
  const sections = Object.keys(dependencies).map((name) => `## ${name}\n\n${licenceOf(name)}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', ['# Licences of the bundled libraries\n', ...sections].join('\n'));
}

function licenceOf(name: string): string {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e(\.\w+)?$/i.test(each));
  if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
  return readFileSync(`node_modules/${name}/${file}`, 'utf8');
}

const PARTS: Record<string, (names: string[]) => Promise<void>> = {
  core: async (names) => buildCores(names),
  lib: buildLib,
  browser: buildBrowser,
  devtools: async () => (await import('./devtools.js')).buildDevtools(),
  app: buildApp,
};

const args = process.argv.slice(2);
const [wanted, binaries] =
  args[0] === 'core' ? [['core'], args.slice(1)] : [args.length > 0 ? args : Object.keys(PARTS), []];
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
if (args.length === 0) rmSync('dist', { recursive: true, force: true });
for (const name of wanted) await PARTS[name](binaries);
