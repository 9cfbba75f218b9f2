// The three panels on a real analysis of `?src=`, with a stand-in for the player that is at each picture at once.
import '../../components/inspector/mv-statistics.js';
import '../../components/inspector/mv-syntax-tree.js';
import '../../components/inspector/mv-timeline.js';
import { StreamAnalysis } from '../../src/analysis/stream-analysis.js';
import { statisticsOf } from '../../src/blocks/statistics.js';
import { readPictures } from '../../src/decoder/read-pictures.js';

const source = new URL(new URLSearchParams(location.search).get('src'), location.href).href;
const [timeline, statistics, tree] = document.querySelector('main').children;
const analysis = new StreamAnalysis(source, {}, () => (timeline.timeline = analysis.timeline));

async function show(index) {
  timeline.frameIndex = index;
  const nodes = await analysis.syntaxOf(index);
  if (timeline.frameIndex !== index) return;
  tree.nodes = nodes;
  if (!nodes[0]?.children) return;
  for await (const { blocks } of readPictures(source, { blocks: true, threads: 1, from: { index } })) {
    if (timeline.frameIndex === index) statistics.statistics = statisticsOf(blocks.tables);
    break;
  }
}

timeline.addEventListener('seek', ({ detail }) => show(detail));
await show(0);
