import { format, resolveConfig } from 'prettier';
import { extractEntries } from './extract.js';
import { referenceOf } from './reference.js';
import { reportOf } from './report.js';

/** The committed files that follow from the built package, by path. */
export async function apiFiles(root = '.'): Promise<Map<string, string>> {
  const entries = extractEntries(root);
  if (entries.length === 0) throw new Error('package.json exports no entry point.');
  const texts = { 'api-report.md': reportOf(root, entries), 'docs/reference.md': referenceOf(entries) };
  const files = new Map<string, string>();
  for (const [filepath, text] of Object.entries(texts)) {
    files.set(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}
