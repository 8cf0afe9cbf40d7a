// Makes, uses and releases players and readers on real files and sockets, and counts what they leave behind.
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setImmediate as nextTask, setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const MEDIA = fileURLToPath(new URL('../../fixtures/media/', import.meta.url));
const FILES = ['mp4/movie.mp4', 'mp3/variable.mp3', 'ogg/opus.opus', 'ts/h264-aac.ts', 'flac-files/stereo.flac'];
const STREAMS = ['hls/muxed.m3u8', 'hls/fragments.m3u8'];
/** With 13 inputs, every stage meets every input in 91 rounds. */
const STAGES = ['idle', 'preparing', 'loading', 'ready', 'playing', 'failed', 'reader'];
const ROUNDS_PER_WORKER = 50;
const PATIENCE_MS = 30_000;

export class Churn {
  #api;
  #server;
  #inputs;
  /** What all players share, and so would hold on to any that still listened. */
  #parts;
  #instantiate = WebAssembly.instantiate;
  #memories = [];
  #released = [];
  #seekers;
  #hasWorkers;
  #openSources = 0;
  #timers = 0;
  #responses = 0;

  static async start(api, { hasWorkers = false } = {}) {
    const churn = new Churn();
    await churn.#start(api, hasWorkers);
    return churn;
  }

  async makePlayers(count) {
    for (let round = 0; round < count; round++) {
      const [stage, input] = [STAGES[round % STAGES.length], this.#inputs[round % this.#inputs.length]];
      if (stage === 'reader') await this.#read(input, round);
      else await this.#play(input, stage, this.#hasWorkers && round % ROUNDS_PER_WORKER === 0);
    }
  }

  /** Its players stay for the next call. Every other seek is overtaken by the next. */
  async seek(count) {
    const inputs = [this.#inputs[0], this.#inputs[FILES.length + 1], this.#inputs[2 * FILES.length]];
    this.#seekers ??= inputs.map((input) => this.#createPlayer([input]));
    for (let round = 0; round < count; round++) {
      const { player, output } = this.#seekers[round % inputs.length];
      player.prepare();
      player.play();
      player.seekTo(((round * 0.618) % 1) * 0.8 * (player.getDuration() ?? 0));
      await (round % 2 ? this.#hear(player, output) : nextTask());
      player.pause();
    }
    for (const { player } of this.#seekers) await this.#until(() => !player.isLoading(), player);
  }

  async count() {
    // Sockets and files close in the background.
    for (let pass = 0; pass < 8; pass++) {
      // After an abort, fetch opens a spare connection, which Node's server does not count as idle.
      if (this.#responses === 0) this.#server.closeAllConnections();
      await sleep(40).then(collectGarbage);
    }
    const memories = this.#memories.flatMap((memory) => memory.deref() ?? []);
    this.#released = this.#released.filter((object) => object.deref());
    this.#memories = this.#memories.filter((memory) => memory.deref());
    return {
      uncollected: this.#released.length,
      timers: this.#timers,
      sources: this.#openSources,
      responses: this.#responses,
      descriptors: readdirSync('/dev/fd').length,
      instances: memories.length,
      wasmBytes: memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0),
    };
  }

  stop() {
    for (const { player } of this.#seekers ?? []) player.release();
    WebAssembly.instantiate = this.#instantiate;
    this.#server.close().closeAllConnections();
  }

  async #start(api, hasWorkers) {
    this.#api = api;
    this.#hasWorkers = hasWorkers;
    this.#server = createServer((request, response) => this.#serve(request, response));
    await new Promise((resolve) => this.#server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${this.#server.address().port}/`;
    this.#inputs = [
      ...FILES.map((name) => MEDIA + name),
      ...[...FILES, ...STREAMS, 'endless'].map((name) => url + name),
    ];
    const clock = this.#countingClock();
    const factory = api.createDataSourceFactory({ clock });
    const bandwidthMeter = new api.DefaultBandwidthMeter({ clock });
    this.#parts = { clock, bandwidthMeter, dataSourceFactory: () => this.#counted(factory()) };
    WebAssembly.instantiate = async (...args) => {
      const instance = await this.#instantiate(...args);
      if (instance.exports?.memory) this.#memories.push(new WeakRef(instance.exports.memory));
      return instance;
    };
  }

  #serve({ url, headers }, response) {
    this.#responses++;
    response.on('close', () => this.#responses--);
    const name = url.slice(1);
    if (name === 'endless') return response.write(Buffer.concat(Array(12).fill(readFileSync(`${MEDIA}hls/song.aac`))));
    if (!FILES.includes(name) && !/^hls\/\w+\.\w+$/.test(name)) return response.writeHead(404).end();
    const bytes = readFileSync(MEDIA + name);
    const [, first = 0, last] = /(\d+)-(\d*)/.exec(headers.range ?? '') ?? [];
    const body = bytes.subarray(+first, last ? +last + 1 : undefined);
    response
      .writeHead(206, { 'content-range': `bytes ${first}-${+first + body.length - 1}/${bytes.length}` })
      .end(body);
  }

  #countingClock() {
    const schedule = (delayUs, callback) => {
      let isPending = true;
      const end = () => void (isPending && ((isPending = false), this.#timers--));
      const run = () => (end(), callback());
      const [handle, clear] =
        delayUs > 0 ? [setTimeout(run, delayUs / 1000), clearTimeout] : [setImmediate(run), clearImmediate];
      this.#timers++;
      return () => (end(), clear(handle));
    };
    return { nowUs: () => performance.now() * 1000, schedule };
  }

  #counted(source) {
    let isOpen = false;
    const set = (value) => ((this.#openSources += value - isOpen), (isOpen = value));
    return {
      open: (spec) => (set(true), source.open(spec)),
      read: () => source.read(),
      close: () => (set(false), source.close()),
      release: () => (set(false), source.release?.()),
    };
  }

  #createPlayer(items, isInWorker = false) {
    const { createPlayer, createWorkerPlayer, PullAudioOutput } = this.#api;
    const output = new PullAudioOutput({ sampleRate: 16_000, channelCount: 1, bufferMs: 100 });
    const options = { audioOutput: output, clock: this.#parts.clock };
    const player = isInWorker
      ? createWorkerPlayer(options)
      : createPlayer({ ...this.#parts, ...options, videoOutput: { render() {} } });
    player.setMediaItems(items);
    return { player, output };
  }

  async #play(input, stage, isInWorker) {
    const items = stage === 'failed' ? [input.replace(/[^/]*$/, 'missing/file'), input] : [input, input];
    const { player, output } = this.#createPlayer(items, isInWorker);
    if (stage !== 'idle') player.prepare();
    if (stage === 'loading') for (let turn = this.#released.length % 5; turn >= 0; turn--) await nextTask();
    if (stage === 'ready') await this.#until(() => player.getPlaybackState() === this.#api.Player.STATE_READY, player);
    if (stage === 'failed') await this.#until(() => player.getPlayerError());
    player.play();
    if (stage === 'playing') await this.#hear(player, output);
    player.release();
    // The engine holds the output, so this stands for both.
    this.#released.push(new WeakRef(player), new WeakRef(output));
  }

  /** Closes it unread, or leaves it in the middle of decoding. It cannot open a manifest. */
  async #read(input, round) {
    const opening = this.#api.openMedia(input, this.#parts);
    const media = await (input.endsWith('.m3u8') ? opening.catch(() => {}) : opening);
    if (!media) return;
    if (round % 2) await media.decodeAudio().next();
    media.close();
    this.#released.push(new WeakRef(media));
  }

  #hear(player, output) {
    const planes = [new Float32Array(160)];
    return this.#until(() => output.read(planes) > 0, player);
  }

  async #until(isDone, player) {
    for (const deadlineMs = Date.now() + PATIENCE_MS; !isDone(); await nextTask()) {
      if (player?.getPlayerError()) throw player.getPlayerError();
      if (Date.now() > deadlineMs) throw new Error(`gave up waiting for ${isDone}`);
    }
  }
}
