const launchers = new Map<string, string>();

/**
 * Stands in for `Worker` in dist/mv-video.js, which may lie on a CDN. A browser starts no worker from another origin,
 * but lets a blob import it from there. A script of the page's own origin starts directly, as a strict CSP demands.
 */
export function AnyOriginWorker(script: URL, options: WorkerOptions): Worker {
  return new globalThis.Worker(script.origin === globalThis.origin ? script : launcherFor(script.href), options);
}

function launcherFor(script: string): string {
  let launcher = launchers.get(script);
  if (!launcher) {
    launcher = URL.createObjectURL(new Blob([`import ${JSON.stringify(script)};`], { type: 'text/javascript' }));
    launchers.set(script, launcher);
  }
  return launcher;
}
