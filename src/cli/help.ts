import { isExperimentalOption, TOOLS } from '../encoder/coding-tools.js';
import { ownCodecTitles } from '../codecs/registry.js';
import type { ToolDefinition } from '../encoder/coding-tools.js';
import { FAMILIES } from '../lab/families.js';

function describeTool(tool: ToolDefinition): string {
  const { name, words, form, bare, summary } = tool;
  const value = words?.map((word) => word + (isExperimentalOption(tool, word) ? '*' : '')).join('|') ?? form;
  const suffix = value ? `=${value}` : '';
  return `  ${name}${bare ? `[${suffix}]` : suffix}\n      ${summary}`;
}

export const HELP = `Usage:
  mv-video info FILE [--json]
  mv-video decode FILE [-o OUT] [--frames A:B] [--threads N] [--verify]
  mv-video blocks FILE [-o OUT] [--frames A:B] [--format ndjson|csv|npz]
  mv-video blocks FILE... --format npz -o FOLDER [--jobs N]
  mv-video syntax FILE [--frames A:B] [--json]
  mv-video stats FILE [--frames A:B] [--json]
  mv-video encode FILE -o OUT [--qp N] [--recon OUT.yuv] [--tool NAME[=VALUE]]...
  mv-video compare FILE [--anchor NAME[=VALUE]]... --tool NAME[=VALUE]... [--json]
  mv-video compare FILE --family NAME [--json]
  mv-video compare FILE... --rank --tool NAME[=VALUE]... [--json]
  mv-video diff A B [--source S] [--json] [--min-psnr DB] [--min-ssim X]
  mv-video check FILE... [--vbv KBITS_A_SECOND:KBITS] [--max-gop N] [--json]
  mv-video open FILE [B] [--source S] [--port N] [--no-browser]

Commands:
  info     Describe the container, the stream and each picture
  decode   Decode the first video track
  blocks   Write how each block was coded, as text or as NumPy arrays
  syntax   Write each picture's headers and SEI, element by element
  stats    Sum up how each picture was coded: bits, QP, modes and vectors
  encode   Encode as HEVC, to a .h265 or .mp4 file
  compare  Encode at QP 22, 27, 32 and 37, with and without the tools
  diff     Measure PSNR and SSIM between two videos, or of both against a source
  check    Hold a stream to its level, its HRD, its container and your limits
  open     Show a file in the app, or compare two, in your browser

FILE is a path, an HTTP URL, or - for standard input. It holds
${ownCodecTitles('or')}: raw, or in MP4, MOV, Matroska, WebM, IVF, MPEG-TS,
MPEG-PS, FLV, AVI, HLS or DASH. encode, compare and diff also take Y4M.

Options:
  -o, --output OUT   For decode: a .yuv or .y4m file, or - for raw samples on
                     standard output. Without it, pictures are discarded.
                     For blocks: a file, or a folder that gets one for each FILE.
                     Without it, standard output
  --threads N        Decoder threads (default: one for each core, up to 8)
  --verify           Check each picture against its hash SEI
  --json             Write JSON instead of text
  --frames A:B       Pictures from A up to but not including B, counted from 0 in
                     display order. Either may be left out; N alone is one picture
  --framerate RATE   For a raw stream that states none (default: 25)
  --variant V        Of HLS or DASH: an index as info lists it, or a size: 720p
  --audio-track A    Of HLS or DASH: an index, a label or a language
  -h, --help         Show this text
  -v, --version      Show the version

Blocks:
  --format FORMAT    ndjson, a picture a line; csv, a part a row; or npz, arrays
                     for numpy.load (default: as OUT ends, or else ndjson)
  --grid 4|8|16      The side of a cell of the arrays, in samples (default: 8)
  --residual         Add the luma residual to the arrays. It takes a full decode
  --jobs N           Files, or parts of a long one, at a time (default: one for
                     each core, up to 8)
  --keep-damaged     Also write an output for a damaged file, with what it has

Checking:
  --min-psnr DB      For diff: the least luma PSNR of the whole video
  --min-ssim X       For diff: the least luma SSIM
  --vbv RATE:SIZE    A buffer that must not run dry, in kbit/s and kbit
  --max-gop N        The most pictures from one key picture to the next
  --max-spike X      How many times the mean size a picture may have

Opening:
  --source S         The original that both files were made from; also for diff
  --port N           The port on 127.0.0.1 (default: any that is free)
  --no-browser       Only print the address

Encoding:
  --qp N             From 0 to 51 (default: 27). Lower is better and larger
  --recon OUT        Also write what decoders will output, as .yuv or .y4m
  --b-frames N       Between P frames, from 0 (low delay) to 15 (default: 7)
  --references N     Earlier pictures to predict from, 1 to 4 (default: 3)
  --key-interval N   Frames from one key frame to the next (default: 250)
  --fields ORDER     Code field pictures: top-first or bottom-first
  --tool NAME[=VALUE]

Comparing:
  --anchor NAME[=VALUE]
                     A tool for both sides, unless a --tool replaces it
  --family NAME      Run a family of methods against what came before it:
                     ${FAMILIES.map(({ name }) => name).join(', ')}
  --rank             Compare each --tool alone, on every FILE, and put them in
                     order. Join tools that go together with +
  --threads N        How many encodes run at once (default: one for each core)

Tools (* gives a stream that only mv-video decodes):
${TOOLS.map(describeTool).join('\n')}

Exit status: 0 for success, 1 for unreadable or damaged input, 2 for a wrong call,
3 for a broken rule or threshold.
`;
