// Reads the built package's types with API Extractor.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ApiModel } from '@microsoft/api-extractor-model';
import type { ApiItem } from '@microsoft/api-extractor-model';

export interface Entry {
  /** As it is imported. */
  name: string;
  /** Every declaration that a user can reach, without its comment. */
  report: string;
  items: readonly ApiItem[];
}

/** The entry points of the package in `root`, which has been built. */
export function extractEntries(root: string): Entry[] {
  const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries<unknown>(exports).flatMap(([path, file]) =>
    typeof file === 'string' && file.endsWith('.js') ? [extract(root, name + path.slice(1), file)] : [],
  );
}

function extract(root: string, name: string, file: string): Entry {
  const folder = mkdtempSync(join(tmpdir(), 'mv-video-api-'));
  const types = resolve(root, file.replace(/\.js$/, '.d.ts'));
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve(root, 'package.json'),
    configObject: {
      projectFolder: resolve(root),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: {
            target: 'es2023',
            moduleResolution: 'bundler',
            module: 'esnext',
            types: [],
            skipLibCheck: true,
          },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'entry',
        reportFolder: folder,
        reportTempFolder: join(folder, 'next'),
        includeForgottenExports: true,
      },
      docModel: { enabled: true, apiJsonFilePath: join(folder, 'entry.api.json'), includeForgottenExports: true },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
  try {
    const errors: string[] = [];
    Extractor.invoke(config, {
      localBuild: true,
      messageCallback(message) {
        message.handled = true;
        if (message.logLevel === ExtractorLogLevel.Error) errors.push(message.formatMessageWithLocation(root));
      },
    });
    if (errors.length > 0) throw new Error(`The types of ${name} do not compile:\n${errors.join('\n')}`);
    const [, declarations] = readFileSync(join(folder, 'entry.api.md'), 'utf8').split(/^```.*\n/m);
    const report = declarations.replaceAll(/^ *\/\/.*\n/gm, '').trim();
    return { name, report, items: new ApiModel().loadPackage(join(folder, 'entry.api.json')).entryPoints[0].members };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
