import { countText, percentText } from '../base/figures.js';
import { counted } from '../base/wording.js';
import { diffAgainstSource, diffVideos } from '../quality/diff.js';
import type {
  AreaCoding,
  ByPlane,
  Diff,
  DiffFacts,
  DiffOptions,
  FirstDifference,
  InputSummary,
  Quality,
  SourceDiff,
  WorstPlace,
} from '../quality/types.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { standardOutput } from './output.js';
import { ExitStatus, printable, ProgressLine, tell, UsageError, Warnings } from './report.js';

export async function diff(call: Call): Promise<ExitStatus> {
  const { files, source, thresholds } = call;
  if (files.length < 2) throw new UsageError('diff needs two files, A and B.');
  if ([...files, source].filter((file) => file === '-').length > 1)
    throw new UsageError('Only one input can be standard input.');
  const { add: warning, stalled } = new Warnings();
  const line = new ProgressLine();
  let pictures = 0;
  const options: DiffOptions = {
    ...call.opening,
    threads: call.threads,
    warning,
    stalled,
    progress: () => line.show(++pictures),
  };
  const [a, b] = await Promise.all(files.map(inputOf));
  const measuring =
    source === undefined ? diffVideos(a, b, options) : diffAgainstSource(a, b, await inputOf(source), options);
  const result: Diff | SourceDiff = await measuring.finally(() => line.clear());
  const { summary } = result;
  const text = (): string[] => ('worst' in summary ? sourceText(summary) : pairText(result as Diff));
  await standardOutput().write(`${call.json ? JSON.stringify(result) : text().map(printable).join('\n')}\n`);

  const judged: Record<string, Quality> =
    'worst' in summary ? { ' of A': summary.a, ' of B': summary.b } : { '': summary };
  const shortfalls = Object.entries(judged).flatMap(([whose, { psnr, ssim }]) => [
    ...((psnr.y ?? Infinity) < (thresholds.psnr ?? 0)
      ? [`The luma PSNR${whose} is ${decibels(psnr.y)}, below ${thresholds.psnr}.`]
      : []),
    ...(ssim.y < (thresholds.ssim ?? -Infinity)
      ? [`The luma SSIM${whose} is ${ssim.y.toFixed(6)}, below ${thresholds.ssim}.`]
      : []),
  ]);
  if (!summary.isAligned && (thresholds.psnr ?? thresholds.ssim))
    shortfalls.push('The videos could not be aligned, so no threshold is met.');
  for (const shortfall of shortfalls) tell(shortfall);
  if (summary.isDamaged) return ExitStatus.BadInput;
  return shortfalls.length > 0 ? ExitStatus.RuleBroken : ExitStatus.Success;
}

function decibels(psnr: number | null): string {
  return psnr === null ? 'infinite' : `${psnr.toFixed(2)} dB`;
}

function planesText<Figure>(figures: ByPlane<Figure>, textOf: (figure: Figure) => string): string {
  return Object.entries(figures)
    .map(([plane, figure]) => `${plane.toUpperCase()} ${textOf(figure as Figure)}`)
    .join('   ');
}

function qualityLines({ psnr, ssim }: Quality): string[] {
  return [`PSNR  ${planesText(psnr, decibels)}`, `SSIM  ${planesText(ssim, (value) => value.toFixed(6))}`];
}

function headLines({ pictures, width, height, notes }: DiffFacts): string[] {
  return [
    `Compared ${counted(pictures, 'picture')} at ${width}x${height}.`,
    ...notes.map((note) => `Note: ${note}`),
    '',
  ];
}

function inputLine(name: string, { width, height, bitRate, types }: InputSummary): string {
  const all = Object.values(types).reduce((sum, { bits }) => sum + bits, 0);
  const shares = Object.entries(types).map(([type, { bits }]) => `${type} ${percentText(bits, all)}`);
  const rate = bitRate === undefined ? '' : `, ${countText(Math.round(bitRate / 1000))} kbit/s (${shares.join(', ')})`;
  return `${name}     ${width}x${height}${rate}`;
}

function pairText({ summary, pictures }: Diff): string[] {
  const worst = summary.worstPictures.flatMap((wanted) => pictures.find(({ index }) => index === wanted) ?? []);
  return [
    ...headLines(summary),
    inputLine('A', summary.a),
    inputLine('B', summary.b),
    ...qualityLines(summary),
    '',
    ...differenceLines(summary.firstDifference),
    ...(worst.length > 0 ? ['', 'The worst pictures:'] : []),
    ...worst.map(
      ({ index, psnr, worstArea: area }) =>
        `  ${index}: ${decibels(psnr.y)}, and ${decibels(area.psnr)} at ${area.x},${area.y}`,
    ),
  ];
}

function differenceLines(difference: FirstDifference | null): string[] {
  if (!difference) return ['The pictures are equal.'];
  const { picture, plane, x, y, a, b } = difference;
  const blocks = Object.entries({ A: a, B: b }).flatMap(([name, block]) =>
    block
      ? `  ${name}: the ${block.width}x${block.height} block at ${block.x},${block.y}, ${block.mode}, QP ${block.qp}`
      : [],
  );
  return [`They first differ in picture ${picture}, at ${x},${y} in ${plane.toUpperCase()}.`, ...blocks];
}

function sourceText(summary: SourceDiff['summary']): string[] {
  const sides = Object.entries({ A: summary.a, B: summary.b });
  return [
    ...headLines(summary),
    ...sides.flatMap(([name, side]) => [inputLine(name, side), ...qualityLines(side), '']),
    ...(summary.worst.length > 0 ? summary.worst.flatMap(placeLines) : ['Neither is worse in any picture.']),
  ];
}

function placeLines({ side, picture, area, a, b }: WorstPlace): string[] {
  return [
    `${side.toUpperCase()} is worse in picture ${picture}, most of all at ${area.x},${area.y}:`,
    ...Object.entries({ A: a, B: b }).map(
      ([name, { psnr, coding }]) => `  ${name}: ${decibels(psnr)}${coding ? codingText(coding) : ''}`,
    ),
  ];
}

function codingText({ qp, qpName = 'QP', bits, mode, blockSize, vectors }: AreaCoding): string {
  const motion = vectors.map(
    ({ mv: [x, y], refFrame = -1 }) => `, vector ${x / 4},${y / 4}${refFrame < 0 ? '' : ` from picture ${refFrame}`}`,
  );
  return `, ${qpName} ${qp}, ${bits} bits, ${mode} ${blockSize.join('x')}${motion.join('')}`;
}
