import { createPlayer, WebAudioOutput } from 'exowasm';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  attachListener,
  counting,
  describeAudioOutput,
  expectSamples,
  steady,
} from '../../support/audio-output-contract.js';
import { createWorkletHost } from '../../support/web-audio.js';

afterEach(() => vi.unstubAllGlobals());

function createRig() {
  const host = createWorkletHost();
  return { ...host, output: new WebAudioOutput({ context: host.context }) };
}

function startPlaying(output, planes = steady(output.sampleRate)) {
  const listener = attachListener(output);
  output.write(planes);
  output.play();
  return listener;
}

describeAudioOutput('WebAudioOutput', createRig);

describe('the graph', () => {
  it('runs from the worklet through a gain to the destination, and is gone after detach', async () => {
    const { context, advance } = createWorkletHost();
    const destination = context.createAnalyser();
    const output = new WebAudioOutput({ destination });
    output.setVolume(0.5);
    startPlaying(output);
    await advance(50);

    const worklet = { name: 'ChannelMergerNode' };
    expect(destination.toJSON().inputs).toMatchObject([{ name: 'GainNode', gain: { value: 0.5 }, inputs: [worklet] }]);
    expect(context.toJSON().inputs).toEqual([]);
    output.detach();
    await expect.poll(() => destination.toJSON().inputs).toEqual([]);
    expect(context.state).toBe('running');
  });

  it('has its worklet before the first write, which uses it', async () => {
    const { output, advance, nodes } = createRig();
    attachListener(output);
    await expect.poll(() => nodes.length).toBe(1);
    output.write(steady(100));
    output.play();
    await advance(200);

    expect([nodes.length, output.playedFrames]).toEqual([1, 100]);
  });

  it('serves several players on one context, each with its own volume', async () => {
    const { context, advance, heard } = createWorkletHost();
    const outputs = [0.5, 0.125].map((volume) => {
      const output = new WebAudioOutput({ context });
      output.setVolume(volume);
      startPlaying(output);
      return output;
    });
    await advance(100);
    expect(heard().at(-1)).toBe(0.625);
    outputs[0].detach();
    await advance(100);

    expect(heard().at(-1)).toBe(0.125);
    expect(context.audioWorklet.addModule).toHaveBeenCalledOnce();
  });

  it('keeps a context of its own through a stop, and makes another only after a release', async () => {
    const output = new WebAudioOutput();
    const first = output.context;
    attachListener(output);
    output.detach();
    attachListener(output);
    expect(output.context).toBe(first);

    output.release();
    attachListener(output);
    await expect.poll(() => [first.state, output.context.state]).toEqual(['closed', 'running']);
  });

  it('leaves a context that it was given open', async () => {
    const { output, context, advance } = createRig();
    output.release();
    await advance(10);

    expect(context.state).toBe('running');
  });

  it('closes its own context when a player that was never prepared is released', async () => {
    const audioOutput = new WebAudioOutput();
    const { context } = audioOutput;
    createPlayer({ audioOutput }).release();

    await expect.poll(() => context.state).toBe('closed');
  });

  it('refuses a destination from another context', () => {
    const { destination } = new AudioContext();
    expect(() => new WebAudioOutput({ context: new AudioContext(), destination })).toThrow(TypeError);
  });

  it('uses its buffers again', async () => {
    const { output, advance, nodes } = createRig();
    startPlaying(output, steady(1000));
    await advance(20);
    const post = vi.spyOn(nodes[0].port, 'postMessage');
    const planes = steady(1000);
    const allocations = vi.fn((target, args) => new target(...args));
    vi.stubGlobal('Float32Array', new Proxy(Float32Array, { construct: allocations }));
    output.write(planes);

    expect(post).toHaveBeenCalledOnce();
    expect(allocations).not.toHaveBeenCalled();
  });
});

describe('the position', () => {
  it('lags by the latency, and runs on while the main thread is blocked', async () => {
    const { output, context, advance, heard } = createRig();
    startPlaying(output, counting(0, output.bufferFrames));
    await advance(200);
    await advance(500, { isBlocked: true });

    expect(output.playedFrames / output.sampleRate).toBeCloseTo(context.currentTime - context.outputLatency, 3);
    expectSamples(heard(), counting(0, heard().length)[0]);
  });

  it('does not count frames that were written after the worklet ran dry unnoticed', async () => {
    const { output, advance } = createRig();
    startPlaying(output, steady(10_000));
    await advance(100);
    await advance(1000, { isBlocked: true });
    output.write(steady(10_000));

    expect(output.playedFrames).toBe(10_000);
  });
});

describe('suspension', () => {
  function stubPage() {
    const page = new EventTarget();
    vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
    vi.stubGlobal('removeEventListener', page.removeEventListener.bind(page));
    return (type) => page.dispatchEvent(new Event(type));
  }

  it.each(['resume', 'click', 'keydown'])('is reported, and lifted by %s', async (way) => {
    const gesture = stubPage();
    const { output, context, advance } = createRig();
    await context.suspend();
    const listener = startPlaying(output);
    await advance(200);
    expect([output.isSuspended, output.playedFrames]).toEqual([true, 0]);
    if (way === 'resume') output.resume();
    else gesture(way);
    await advance(200);

    expect(output.isSuspended).toBe(false);
    expect(output.playedFrames).toBeGreaterThan(0);
    expect(listener.onSuspendedChanged).toHaveBeenCalledOnce();
  });

  it('is lifted by a resume that comes before attach', async () => {
    const { output, context } = createRig();
    await context.suspend();
    output.resume();

    expect(context.state).toBe('running');
  });

  it('is left alone when the page asked for it, or after detach', async () => {
    const gesture = stubPage();
    const { output, context } = createRig();
    const listener = startPlaying(output);
    await context.suspend();
    gesture('click');
    expect(output.isSuspended).toBe(true);
    expect(listener.onSuspendedChanged).toHaveBeenCalledOnce();

    output.attach(listener);
    output.detach();
    gesture('click');
    expect(context.state).toBe('suspended');
  });
});

describe('errors', () => {
  const expectError = (listener, errorCode, text) =>
    expect(listener.onError.mock.calls).toMatchObject([[{ errorCode, message: expect.stringContaining(text) }]]);

  it('waits for sound before it says that there is no Web Audio', async () => {
    vi.stubGlobal('AudioContext', undefined);
    const output = new WebAudioOutput();
    const listener = attachListener(output);
    await output.play();
    expect(listener.onError).not.toHaveBeenCalled();
    output.write(steady(10));
    await output.write(steady(10));

    expectError(listener, 5001, 'no Web Audio');
  });

  it('says that there is no AudioWorklet', async () => {
    const { output, context, advance } = createRig();
    context.audioWorklet = undefined;
    const listener = startPlaying(output);
    await advance(10);

    expectError(listener, 5001, 'https');
  });

  it('names the policy that blocks the worklet, and tries again after a flush', async () => {
    const { output, context, advance } = createRig();
    context.audioWorklet.addModule.mockRejectedValueOnce(new Error()).mockRejectedValueOnce(new Error());
    const listener = startPlaying(output);
    await advance(10);
    expectError(listener, 5001, 'Content Security Policy');
    output.flush();
    output.write(steady(100));
    await advance(200);

    expect(output.playedFrames).toBe(100);
  });

  it('waits for sound before it says that the worklet is blocked', async () => {
    const { output, context, advance } = createRig();
    context.audioWorklet.addModule.mockRejectedValue(new Error());
    const listener = attachListener(output);
    await expect.poll(() => context.audioWorklet.addModule.mock.calls.length).toBe(2);
    await advance(10);
    expect(listener.onError).not.toHaveBeenCalled();
    output.write(steady(100));
    await advance(10);

    expectError(listener, 5001, 'Content Security Policy');
  });

  it('says that the context was closed under it', async () => {
    const { output, context, advance } = createRig();
    const listener = startPlaying(output);
    await advance(100);
    await context.close();

    expectError(listener, 5002, 'closed');
  });
});
