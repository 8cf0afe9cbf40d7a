import { PlaybackError, PullAudioOutput } from 'exowasm';
import { describe, expect, it } from 'vitest';
import {
  attachListener,
  counting,
  describeAudioOutput,
  expectSamples,
  steady,
} from '../../../support/audio-output-contract.js';

const FORMAT = { sampleRate: 48000, channelCount: 2 };
const nextTask = () => new Promise((resolve) => setImmediate(resolve));

function createRig() {
  const output = new PullAudioOutput(FORMAT);
  const [planes, heard] = [steady(480), []];
  const advance = (ms) => {
    for (let passed = 0; passed < ms; passed += 10) {
      output.read(planes);
      heard.push(...planes[0]);
    }
  };
  return { output, advance, heard: () => heard };
}

describeAudioOutput('PullAudioOutput', createRig, { fadesOut: false });

function playing() {
  const output = new PullAudioOutput(FORMAT);
  attachListener(output);
  output.play();
  return output;
}

describe('read', () => {
  it('returns the frames that were ready, and fills the rest with silence', () => {
    const output = playing();
    const planes = steady(5);
    output.write([Float32Array.of(1, 2, 3), Float32Array.of(4, 5, 6)]);

    expect(output.read(planes)).toBe(3);
    expect(planes).toEqual([Float32Array.of(1, 2, 3, 0, 0), Float32Array.of(4, 5, 6, 0, 0)]);
  });

  it('lets nothing through when muted during a pause', () => {
    const output = playing();
    const planes = steady(100);
    output.write(steady(1000));
    output.read(planes);
    output.pause();
    output.read(planes);
    output.setVolume(0);
    output.play();

    expect(output.read(planes)).toBe(100);
    expect(planes).toEqual(steady(100, 0));
  });

  it('refuses planes that do not fit', () => {
    expect(() => playing().read([new Float32Array(4)])).toThrow(/needs 2 planes/);
    expect(() => playing().read([new Float32Array(4), new Float32Array(5)])).toThrow(/one length/);
  });
});

describe('iteration', () => {
  function consume(output) {
    const heard = [];
    const done = (async () => {
      for await (const { planes } of output) heard.push(...planes[0]);
    })();
    return { heard, done };
  }

  it('waits through a slow load and a pause without inserting silence', async () => {
    const output = playing();
    const { heard, done } = consume(output);
    output.write(counting(0, 5000));
    await nextTask();
    output.pause();
    output.write(counting(5000, 9000));
    await nextTask();
    expect(heard).toHaveLength(5000);
    output.play();
    output.setOutcome('ended');
    await done;

    expectSamples(heard, counting(0, 9000)[0]);
  });

  it('gives what was good before it throws', async () => {
    const output = playing();
    const error = new PlaybackError(3001, 'cut short');
    output.write(counting(0, 5000));
    output.setOutcome(error);
    const { heard, done } = consume(output);

    await expect(done).rejects.toBe(error);
    expect(heard).toHaveLength(5000);
  });

  it('goes on where a loop was left, and again after an end', async () => {
    const output = playing();
    output.write(counting(0, 5000));
    output.setOutcome('ended');
    for await (const { planes } of output) if (planes[0].length > 0) break;
    const taken = output.playedFrames;
    output.setOutcome('active');
    const { heard, done } = consume(output);
    await nextTask();
    output.write(counting(5000, 6000));
    output.setOutcome('ended');
    await done;

    expectSamples(heard, counting(taken, 6000)[0]);
  });

  it('ends when the player lets go', async () => {
    const output = playing();
    const { done } = consume(output);
    output.detach();

    await expect(done).resolves.toBeUndefined();
  });
});

it.each([{ sampleRate: 0 }, { sampleRate: NaN }, { channelCount: 1.5 }, { channelCount: 33 }, { bufferMs: -1 }])(
  'refuses %o',
  (option) => {
    expect(() => new PullAudioOutput({ ...FORMAT, ...option })).toThrow(Object.keys(option)[0]);
  },
);
