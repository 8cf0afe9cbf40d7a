type Speaker = 'L' | 'R' | 'C' | 'LFE' | 'BL' | 'BR' | 'BC' | 'SL' | 'SR';

/** The usual layout for each count of channels from one to eight, in WAV order. */
const LAYOUTS: readonly (readonly Speaker[])[] = [
  ['C'],
  ['L', 'R'],
  ['L', 'R', 'C'],
  ['L', 'R', 'BL', 'BR'],
  ['L', 'R', 'C', 'BL', 'BR'],
  ['L', 'R', 'C', 'LFE', 'BL', 'BR'],
  ['L', 'R', 'C', 'LFE', 'BC', 'SL', 'SR'],
  ['L', 'R', 'C', 'LFE', 'BL', 'BR', 'SL', 'SR'],
];

const MINUS_3_DB = Math.SQRT1_2;

interface Route {
  readonly to: readonly Speaker[];
  readonly gain: number;
}

const route = (gain: number, ...to: Speaker[]): Route => ({ to, gain });

/**
 * Where a channel goes when its speaker is missing: by the first route whose speakers exist, or else by the last. The
 * gains are those of ITU-R BS.775, annex 4, which leaves the LFE out.
 */
function routesOf(speaker: Speaker): Route[] {
  switch (speaker) {
    case 'L':
    case 'R':
      return [route(MINUS_3_DB, 'C')];
    case 'C':
      return [route(MINUS_3_DB, 'L', 'R')];
    case 'LFE':
      return [route(0)];
    case 'BL':
    case 'SL':
      return [route(1, 'BL'), route(1, 'SL'), route(MINUS_3_DB, 'L')];
    case 'BR':
    case 'SR':
      return [route(1, 'BR'), route(1, 'SR'), route(MINUS_3_DB, 'R')];
    case 'BC':
      return [route(MINUS_3_DB, 'BL', 'BR')];
  }
}

/** A row of input gains for each output channel. No row sums to more than 1, so the mix cannot clip. */
export function channelGains(inputCount: number, outputCount: number): number[] {
  const inputs = layoutOf(inputCount);
  const outputs = layoutOf(outputCount);
  const rows = Array.from({ length: outputCount }, () => new Array<number>(inputCount).fill(0));
  const send = (input: number, speaker: Speaker, gain: number): void => {
    if (outputs.includes(speaker)) {
      rows[outputs.indexOf(speaker)][input] += gain;
      return;
    }
    const routes = routesOf(speaker);
    const taken = routes.find(({ to }) => to.every((next) => outputs.includes(next))) ?? routes[routes.length - 1];
    for (const next of taken.to) send(input, next, gain * taken.gain);
  };

  for (let input = 0; input < inputCount; input++) {
    if (inputCount === 1 && outputCount > 1) rows[0][input] = rows[1][input] = 1;
    else if (input < inputs.length) send(input, inputs[input], 1);
    // Channels past the eighth have no known place. They keep their number, or else go left and right in turn.
    else if (input < outputCount) rows[input][input] = 1;
    else send(input, input % 2 === 0 ? 'L' : 'R', MINUS_3_DB);
  }
  const peak = Math.max(1, ...rows.map((row) => row.reduce((sum, gain) => sum + gain)));
  return rows.flat().map((gain) => gain / peak);
}

function layoutOf(channelCount: number): readonly Speaker[] {
  return LAYOUTS[Math.min(channelCount, LAYOUTS.length) - 1];
}
