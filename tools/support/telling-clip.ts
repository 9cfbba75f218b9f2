// ffmpeg's inputs for a clip that tells a test where it is. The upper half spells the picture's index in eight bars
// (lowest bit on the left), and in the middle of each second the lower half flashes while a beep sounds.

const BARS = 'if(mod(floor(N/pow(2,floor(X/20))),2),235,16)';
const FLASH = 'if(between(mod(N,25),12,14),235,50+30*sin((X+2*N)/6))';

export const tellingPicture = (seconds: number): string =>
  `-f lavfi -i color=size=160x96:rate=25:duration=${seconds},geq=lum='if(lt(Y,48),${BARS},${FLASH})':cb=128:cr=128`;

export const tellingSound = (seconds: number): string =>
  `-f lavfi -i aevalsrc='0.5*sin(2*PI*1000*t)*between(mod(t,1),0.48,0.6)':sample_rate=48000:duration=${seconds}`;
