import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Call } from './arguments.js';
import { serve } from './open/server.js';
import { addInput, siteOfApp } from './open/site.js';
import { standardOutput } from './output.js';
import { tell, UsageError } from './report.js';

const PORT_FAULTS: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not allowed' };

/** Serves the app with the call's files, until the process is interrupted. */
export async function open({ files, source, port = 0, opensBrowser }: Call): Promise<void> {
  const site = await siteOfApp();
  const isComparison = files.length > 1 || source !== undefined;
  const inputs = isComparison ? { a: files[0], b: files.at(1), source } : { src: files[0] };
  const link = new URLSearchParams();
  for (const [name, input] of Object.entries(inputs)) {
    if (input !== undefined) link.set(name, await addInput(site, name, input));
  }
  const origin = await serve(site, port).catch((error: NodeJS.ErrnoException) => {
    const fault = PORT_FAULTS[error.code ?? ''];
    throw fault ? new UsageError(`Port ${port} ${fault}. Choose another, or leave --port out.`) : error;
  });
  const address = `${origin}/${isComparison ? 'compare.html' : ''}#${String(link).replaceAll('%2F', '/')}`;
  await standardOutput().write(`${address}\n`);
  tell('Press Ctrl-C to stop.');
  if (opensBrowser) showInBrowser(address);
  await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
}

/** No shell sees the address. */
function showInBrowser(address: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = process.env.BROWSER ? [process.env.BROWSER] : (openers[process.platform] ?? ['xdg-open']);
  const complain = (): void => tell('No browser could be started. Open the address above yourself.');
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', complain)
    .on('exit', (status) => status && complain())
    .unref();
}
