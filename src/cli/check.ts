import { checkStream } from '../analysis/check/check-stream.js';
import type { CheckReport } from '../analysis/check/check-stream.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { standardOutput } from './output.js';
import { describe, ExitStatus, printable, tell, Warnings } from './report.js';

/** A file that cannot be read is reported, and the rest go on. Bad input outranks a broken rule. */
export async function check(call: Call): Promise<ExitStatus> {
  const output = standardOutput();
  let status = ExitStatus.Success;
  for (const file of call.files) {
    const tellOfFile = (text: string): void => tell(call.files.length > 1 ? `${file}: ${text}` : text);
    const { add: warning, stalled } = new Warnings(tellOfFile);
    let report: CheckReport;
    try {
      const options = { ...call.opening, ...call.limits, threads: call.threads, warning, stalled };
      report = await checkStream(await inputOf(file), options);
    } catch (error) {
      tellOfFile(describe(error));
      if (call.json) await output.write(`${JSON.stringify({ file, error: describe(error) })}\n`);
      status = ExitStatus.BadInput;
      continue;
    }
    await output.write(`${call.json ? JSON.stringify({ file, ...report }) : textOf(file, report)}\n`);
    if (report.findings.some(({ rule }) => rule === 'damage' || rule === 'hash')) status = ExitStatus.BadInput;
    else if (report.findings.length > 0 && status === ExitStatus.Success) status = ExitStatus.RuleBroken;
  }
  return status;
}

function textOf(file: string, { findings, pictures, notes }: CheckReport): string {
  const verdict = findings.length > 0 ? counted(findings.length, 'finding') : 'passed';
  return [
    `${file}: ${verdict} (${counted(pictures, 'picture')})`,
    ...findings.map(({ rule, picture, message }) => `  ${rule}, picture ${picture}: ${message}`),
    ...notes.map((note) => `  Note: ${note}`),
  ]
    .map(printable)
    .join('\n');
}
