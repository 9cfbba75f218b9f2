// Runs the built command line; `npm run build` comes first.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

const manifest = new URL('../../package.json', import.meta.url);
export const { bin, version } = JSON.parse(readFileSync(manifest, 'utf8'));
export const MAIN = fileURLToPath(new URL(bin['mv-video'], manifest));
export const folder = mkdtempSync(joinPath(tmpdir(), 'mv-video-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

export async function run(args, input?) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd: folder });
  child.stdin.end(input);
  const [output, errors, [status]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  expect(errors).not.toMatch(/\n\s+at /);
  return { status, output, errors };
}

export function save(name, bytes) {
  writeFileSync(joinPath(folder, name), bytes);
  return name;
}
export const load = (name) => readFileSync(joinPath(folder, name));
