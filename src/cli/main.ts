#!/usr/bin/env node
import { report } from './report.js';
import { run } from './run.js';

function fail(error: unknown): never {
  process.exit(report(error));
}

process.on('uncaughtException', fail);
// A closed standard error is no reason to stop.
process.stderr.on('error', () => {});

run(process.argv.slice(2)).then((status) => process.stderr.write('', () => process.exit(status)), fail);
