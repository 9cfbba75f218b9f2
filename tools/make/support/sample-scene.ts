// The sample's pictures as SVG: a lake at dusk. Everything moves in cycles, so the clip loops without a jump.

export const WIDTH = 1280;
export const HEIGHT = 720;

const TURN = 2 * Math.PI;
const SHORE = 500;
/** Scenery reaches this far beyond both sides, for the camera to swing into. */
const MARGIN = 520;

/** From 0 to 1, and always the same for the same arguments. */
function random(index: number, seed: number): number {
  const value = Math.sin(index * 12.9898 + seed * 78.233) * 43758.5453;
  return value - Math.floor(value);
}

function repeat(count: number, draw: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => draw(index)).join('');
}

function anywhere(index: number, seed: number): number {
  return random(index, seed) * (WIDTH + 2 * MARGIN) - MARGIN;
}

function gradient(id: string, colors: string[]): string {
  const stops = colors.map((color, index) => `<stop offset="${index / (colors.length - 1)}" stop-color="${color}"/>`);
  return `<linearGradient id="${id}" x2="0" y2="1">${stops.join('')}</linearGradient>`;
}

/** A rough line from 0 to 1: octaves of linear noise. */
function roughness(x: number, seed: number): number {
  let sum = 0;
  for (let octave = 0; octave < 5; octave++) {
    const at = (x / 170) * 2 ** octave;
    const [left, right] = [0, 1].map((step) => random(Math.floor(at) + step, seed + octave));
    sum += (left + (right - left) * (at - Math.floor(at))) / 2 ** (octave + 1);
  }
  return sum;
}

function mountains(seed: number, foot: number, height: number, fill: string): string {
  const top = (x: number): number => foot - height * roughness(x, seed);
  const outline = repeat((WIDTH + 2 * MARGIN) / 5, (step) => `L${5 * step - MARGIN} ${top(5 * step - MARGIN)}`);
  const crags = repeat(700, (index) => {
    const x = anywhere(index, seed + 0.1);
    const y = top(x) + 4 + 110 * random(index, seed + 0.2) ** 2;
    const size = 6 + 20 * random(index, seed + 0.3);
    const shade = index % 2 ? 'fill="#ffc9a8" fill-opacity=".13"' : 'fill="#150f3a" fill-opacity=".16"';
    return `<path d="M${x} ${y}l${size * 0.5} ${size}l${-size * 0.7} ${-size * 0.3}z" ${shade}/>`;
  });
  return `<path d="M${-MARGIN} ${SHORE + 80}${outline}V${SHORE + 80}z" fill="url(#${fill})"/>${crags}`;
}

function pines(count: number, seed: number, foot: number, height: number, colors: string[]): string {
  return repeat(count, (index) => {
    const scale = (height * (0.45 + 0.55 * random(index, seed + 0.5))) / 100;
    const boughs = repeat(8, (tier) => {
      const spread = 5 + 2.6 * tier + 3 * random(index, tier);
      return `M0 ${10 * tier - 100}l${spread} 24l${-spread} -5l${-spread} 5z`;
    });
    const place = `translate(${anywhere(index, seed)} ${foot}) scale(${scale})`;
    return `<path transform="${place}" d="M-2 0v-30h4v30z${boughs}" fill="${colors[index % colors.length]}"/>`;
  });
}

function sky(time: number): string {
  const stars = repeat(260, (index) => {
    const y = 260 * random(index, 2) ** 1.5;
    const radius = 0.6 + random(index, 3);
    return `<circle cx="${anywhere(index, 1)}" cy="${y}" r="${radius}" fill="#fff" fill-opacity="${0.9 - y / 290}"/>`;
  });
  const clouds = repeat(46, (index) => {
    const x = anywhere(index >> 1, 4) + 70 * random(index, 5) + 50 * Math.sin(TURN * time + (index >> 1));
    const y = 110 + 210 * random(index >> 1, 6) + 9 * (index % 2);
    const width = 90 + 150 * random(index, 7);
    return `<rect x="${x}" y="${y}" width="${width}" height="12" rx="6" fill="#ffc7b0" fill-opacity="${y / 900}"/>`;
  });
  const sun = `<circle cx="800" cy="300" r="330" fill="url(#glow)"/><circle cx="800" cy="300" r="64" fill="#fff3cf"/>`;
  return stars + sun + clouds;
}

function turbine(x: number, height: number, angle: number): string {
  const blade = `M0 0q${height / 11} ${-height / 7} 0 ${-height * 0.62}q-4 ${height / 3} 0 ${height * 0.62}`;
  const blades = repeat(3, (index) => `<path d="${blade}" transform="rotate(${angle + 120 * index})"/>`);
  return `<g transform="translate(${x} ${SHORE - height})" fill="#fbe9ea">
    <path d="M-2 0h4l3 ${height}h-10z" fill="#cdb7dc"/>${blades}<circle r="5"/></g>`;
}

function balloon(x: number, y: number, scale: number, tilt: number, colors: string[]): string {
  const envelope = (half: number): string =>
    `M0 -60C${half * 1.42} -60 ${half * 1.36} 10 ${half * 0.24} 62H${-half * 0.24}C${-half * 1.36} 10 ${-half * 1.42} -60 0 -60`;
  const stripes = [56, 48, 36, 22, 8].map((half, index) => `<path d="${envelope(half)}" fill="${colors[index % 3]}"/>`);
  return `<g transform="translate(${x} ${y}) rotate(${tilt}) scale(${scale})">${stripes.join('')}
    <path d="${envelope(56)}" fill="url(#shade)"/><path d="M-12 62l5 17M12 62l-5 17" stroke="#2b1836"/>
    <ellipse cy="68" rx="2.5" ry="5" fill="#ffd36b"/><rect x="-9" y="78" width="18" height="13" rx="3" fill="#5b3328"/></g>`;
}

function balloons(time: number): string {
  const wave = (phase: number, cycles = 1): number => Math.sin(TURN * (cycles * time + phase));
  return [
    balloon(620 + 60 * wave(0.3), 190 + 80 * wave(0.55), 0.5, 3 * wave(0, 2), ['#ffd166', '#7b4bd1', '#fff1dc']),
    balloon(1040 - 90 * wave(0.1), 230 + 120 * wave(0.5), 0.9, 4 * wave(0.4, 2), ['#19b8b0', '#fff1dc', '#1d6fb8']),
    balloon(330 + 150 * wave(0), 250 - 110 * wave(0.05), 1.6 + 0.3 * wave(0.8), 4 * wave(0.2, 2), [
      '#f0435a',
      '#fff1dc',
      '#ffa62b',
    ]),
  ].join('');
}

function birds(time: number): string {
  return repeat(9, (index) => {
    const rank = Math.abs(index - 4);
    const x = WIDTH + 200 - ((time + 0.3) % 1) * (WIDTH + 700) + 34 * rank;
    const y = 130 + 17 * (index - 4) + 30 * Math.sin(TURN * time);
    const wing = 7 * Math.sin(TURN * (16 * time + rank / 5));
    return `<path d="M${x - 13} ${y + wing}q8 -7 13 ${-wing}q5 ${wing - 7} 13 ${wing}" fill="none" stroke="#21143d" stroke-width="2.4"/>`;
  });
}

function ripples(time: number): string {
  return repeat(900, (index) => {
    const depth = random(index, 11) ** 1.4;
    const isGlint = index % 4 === 0;
    const home = isGlint ? 780 + (random(index, 12) - 0.5) * (110 + 260 * depth) : anywhere(index, 12);
    const x = home + (isGlint ? 30 : 150 + 200 * depth) * Math.sin(TURN * time) + 8 * Math.sin(TURN * 3 * time + index);
    const paint = isGlint
      ? 'fill="#ffe9b8" fill-opacity=".5"'
      : `fill="${index % 2 ? '#ffb7a3' : '#1b1850'}" fill-opacity=".2"`;
    return `<ellipse cx="${x}" cy="${SHORE + 6 + 215 * depth}" rx="${7 + 30 * depth}" ry="${0.8 + 1.6 * depth}" ${paint}/>`;
  });
}

function boat(time: number): string {
  const x = ((time + 0.42) % 1) * (WIDTH + 300) - 150;
  return `<g transform="translate(${x} 600) rotate(${2.5 * Math.sin(TURN * 4 * time)})">
    <ellipse cy="20" rx="70" ry="6" fill="#1b1850" fill-opacity=".4"/><path d="M-62 0h132l-26 19h-90z" fill="#27163f"/>
    <path d="M0 -132q-14 70 -58 124h58z" fill="#fff1dc"/><path d="M0 -56h-27l-11 20h38z" fill="#f0435a"/>
    <path d="M5 -120q48 60 58 112h-58z" fill="#ffc48a"/><path d="M2 0v-138" stroke="#27163f" stroke-width="3"/></g>`;
}

/** The picture at a time from 0 to 1. */
export function drawScene(time: number): string {
  const swing = (reach: number, content: string): string =>
    `<g transform="translate(${reach * Math.sin(TURN * time)})">${content}</g>`;
  const turbines = repeat(3, (index) => turbine(120 + 470 * index, 150 - 18 * index, 1080 * time + 40 * index));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    ${gradient('sky', ['#141a52', '#46308a', '#c4548c', '#ff9d6e', '#ffd08a'])}
    ${gradient('far', ['#8a56a3', '#e68a92'])}${gradient('near', ['#3f2c7c', '#93528f'])}
    ${gradient('lake', ['#d9788a', '#6a4296', '#1f2163'])}${gradient('shade', ['#fff2', '#2b183600', '#2b183677'])}
    <radialGradient id="glow"><stop stop-color="#ffe2a0"/><stop offset="1" stop-color="#ff9d6e" stop-opacity="0"/></radialGradient>
    <rect width="${WIDTH}" height="${SHORE}" fill="url(#sky)"/>
    ${swing(20, sky(time))}
    ${swing(70, mountains(20, 470, 230, 'far'))}
    ${swing(130, mountains(31, 520, 200, 'near'))}
    ${swing(190, turbines + pines(420, 8, SHORE + 4, 52, ['#2a2162', '#382a72', '#201a52']))}
    <rect y="${SHORE}" width="${WIDTH}" height="${HEIGHT - SHORE}" fill="url(#lake)"/>
    ${ripples(time)}${boat(time)}${birds(time)}${balloons(time)}
    ${swing(440, pines(46, 9, HEIGHT + 44, 190, ['#0d0f2e', '#161a45', '#11333f']))}
  </svg>`;
}
