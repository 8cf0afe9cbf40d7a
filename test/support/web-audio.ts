// web-audio-test-api has no AudioWorklet. This adds one that runs the real processor, a render quantum at a time.
import { resolveObjectURL } from 'node:buffer';
import { runInNewContext } from 'node:vm';
import { vi } from 'vitest';
import 'web-audio-test-api';

const QUANTUM_FRAMES = 128;

WebAudioTestAPI.setState({
  'AudioContext#suspend': 'enabled',
  'AudioContext#resume': 'enabled',
  'AudioContext#close': 'enabled',
});

/** Two ports whose messages wait in `mail`. Transfers really detach their buffers. */
function createPorts(mail) {
  const ports = [0, 1].map((side) => ({
    close() {},
    postMessage(message, transfer) {
      const data = structuredClone(message, { transfer });
      mail.push(() => ports[1 - side].onmessage({ data }));
    },
  }));
  return ports;
}

export function createWorkletHost(context = new AudioContext()) {
  const { sampleRate } = context;
  const [mail, nodes, heard, classes] = [[], [], [], new Map()];
  let nextPort;
  const scope = {
    sampleRate,
    currentFrame: 0,
    registerProcessor: (name, processorClass) => classes.set(name, processorClass),
    AudioWorkletProcessor: class {
      port = nextPort;
    },
  };
  context.outputLatency = 0.04;
  context.audioWorklet = {
    addModule: vi.fn(async (url) => runInNewContext(await resolveObjectURL(url).text(), scope)),
  };

  vi.stubGlobal('AudioWorkletNode', function (_context, name, options) {
    const node = context.createChannelMerger();
    [node.port, nextPort] = createPorts(mail);
    node.processor = new (classes.get(name))(options);
    node.planes = Array.from({ length: options.outputChannelCount[0] }, () => new Float32Array(QUANTUM_FRAMES));
    vi.spyOn(node, 'connect');
    nodes.push(node);
    return node;
  });

  function renderQuantum() {
    const mix = new Array(QUANTUM_FRAMES).fill(0);
    for (const node of nodes.filter(({ isDone }) => !isDone)) {
      node.isDone = !node.processor.process([], [node.planes]);
      const { gain } = node.connect.mock.calls[0][0];
      node.planes[0].forEach((value, i) => {
        if (value !== 0) mix[i] += value * gain.$valueAtTime((scope.currentFrame + i) / sampleRate);
      });
    }
    heard.push(...mix);
    scope.currentFrame += QUANTUM_FRAMES;
    context.$processTo(scope.currentFrame / sampleRate);
  }

  /** While the main thread is blocked, the audio thread runs on and no message arrives. */
  async function advance(ms, { isBlocked = false } = {}) {
    await Promise.allSettled(context.audioWorklet?.addModule.mock.results.map(({ value }) => value) ?? []);
    await new Promise((resolve) => setImmediate(resolve));
    for (let frames = QUANTUM_FRAMES; frames <= (ms * sampleRate) / 1000; frames += QUANTUM_FRAMES) {
      while (!isBlocked && mail.length) mail.shift()();
      if (context.state === 'running') renderQuantum();
    }
  }

  return { context, nodes, advance, heard: () => heard };
}
