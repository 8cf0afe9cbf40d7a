// Plays a stream over a simulated network, in simulated time, as a player would drive a track selection.
const CHECK_INTERVAL_US = 250_000;
const STALL_PENALTY = 5;

/** `{ latencyMs, periods: [[durationMs, kbps], …] }`, repeated for ever. */
class Link {
  nowUs = 0;
  #periods;
  #index = -1;
  #periodEndUs = 0;

  constructor({ periods }) {
    this.#periods = periods;
  }

  /** Moves time on by `maxUs`, or until `wantedBytes` have come. Returns the bytes that came. */
  receive(wantedBytes, maxUs) {
    const deadlineUs = this.nowUs + maxUs;
    let missingBytes = wantedBytes;
    while (missingBytes > 0 && this.nowUs < deadlineUs) {
      while (this.#periodEndUs <= this.nowUs) {
        this.#index = (this.#index + 1) % this.#periods.length;
        this.#periodEndUs += this.#periods[this.#index][0] * 1000;
      }
      const bytesPerUs = this.#periods[this.#index][1] / 8000;
      const finishUs = this.nowUs + missingBytes / bytesPerUs;
      const untilUs = Math.min(deadlineUs, this.#periodEndUs, finishUs);
      missingBytes = untilUs === finishUs ? 0 : missingBytes - (untilUs - this.nowUs) * bytesPerUs;
      this.nowUs = untilUs;
    }
    return wantedBytes - missingBytes;
  }
}

/**
 * `movie` is `{ chunkMs, kbps: […], bits: [[a size for each bitrate], …] }`. `sizes` says which of them the selection is
 * told: `'none'`, that of the `'loading'` chunk, or `'all'`. With `liveDelayUs` the stream starts that far from its edge.
 * `create({ formats, clock, maxBufferUs })` gives `{ selection, bandwidthMeter }`.
 */
export function playSession({ create, movie, trace, maxBufferUs = 50e6, speed = 1, liveDelayUs, sizes = 'loading' }) {
  const link = new Link(trace);
  const formats = movie.kbps.map((kbps, level) => ({ id: `${level}`, bitrate: kbps * 1000 }));
  const { selection, bandwidthMeter } = create({ formats, maxBufferUs, clock: { nowUs: () => link.nowUs } });
  const [chunkUs, latencyUs] = [movie.chunkMs * 1000, trace.latencyMs * 1000];
  const loaded = [];
  let [positionUs, playedUntilUs, stalledUs, cancelCount, startUs] = [0, 0, 0, 0, undefined];

  const chunkAt = (index, format) => ({ format, startTimeUs: index * chunkUs, endTimeUs: (index + 1) * chunkUs });
  const sizeOf = (index, format) => movie.bits[index][format.id] / 8;
  function* upcomingChunks(format) {
    for (let i = loaded.length; i < movie.bits.length; i++)
      yield { ...chunkAt(i, format), sizeBytes: sizeOf(i, format) };
  }

  /** Brings playback up to the link's time. */
  function state() {
    const wantedUs = loaded.length ? (link.nowUs - playedUntilUs) * speed : 0;
    const playedUs = Math.min(wantedUs, loaded.length * chunkUs - positionUs);
    stalledUs += (wantedUs - playedUs) / speed;
    positionUs += playedUs;
    playedUntilUs = link.nowUs;
    const edgeUs = liveDelayUs && Math.floor((liveDelayUs + link.nowUs + 1) / chunkUs) * chunkUs;
    return {
      playbackPositionUs: positionUs,
      bufferedDurationUs: loaded.length * chunkUs - positionUs,
      availableDurationUs: edgeUs && edgeUs - positionUs,
      chunkDurationUs: chunkUs,
      queue: loaded.slice(Math.floor(positionUs / chunkUs)),
      upcomingChunks: sizes === 'all' ? upcomingChunks : undefined,
    };
  }

  /** Returns whether the chunk came whole. */
  function load(format) {
    const [requestUs, totalBytes] = [link.nowUs, sizeOf(loaded.length, format)];
    const loadingChunk = { format, sizeBytes: sizes === 'none' ? undefined : totalBytes, loadedBytes: 0, elapsedUs: 0 };
    const isWhole = () => totalBytes - loadingChunk.loadedBytes < 0.5;
    link.nowUs += latencyUs;
    do {
      loadingChunk.loadedBytes += link.receive(totalBytes - loadingChunk.loadedBytes, CHECK_INTERVAL_US);
      loadingChunk.elapsedUs = link.nowUs - requestUs;
    } while (!isWhole() && !selection.shouldCancelChunkLoad({ ...state(), loadingChunk }));
    const { loadedBytes: sizeBytes, elapsedUs: durationUs } = loadingChunk;
    bandwidthMeter.addSample({ sizeBytes, durationUs, timeToFirstByteUs: latencyUs });
    state();
    return isWhole();
  }

  selection.enable();
  selection.onPlaybackSpeed(speed);
  while (loaded.length < movie.bits.length) {
    const untilRoomUs = (state().bufferedDurationUs + chunkUs - maxBufferUs) / speed;
    const untilPublishedUs = liveDelayUs ? (loaded.length + 1) * chunkUs - liveDelayUs - link.nowUs : 0;
    link.nowUs += Math.max(0, untilRoomUs, untilPublishedUs);
    selection.updateSelectedTrack(state());
    const [format, stalledBeforeUs] = [selection.getSelectedFormat(), stalledUs];
    if (load(format)) loaded.push(chunkAt(loaded.length, format));
    else cancelCount++;
    if (loaded.length) startUs ??= link.nowUs;
    if (stalledUs > stalledBeforeUs) selection.onRebuffer();
  }

  const levels = loaded.map(({ format }) => Number(format.id));
  const utilities = levels.map((level) => Math.log(movie.kbps[level] / movie.kbps[0]));
  const worth = utilities.reduce((sum, now, i) => sum + now - Math.abs(now - (utilities[i - 1] ?? now)), 0);
  const totalUs = startUs + stalledUs + (loaded.length * chunkUs) / speed;
  const quality = ((worth * chunkUs) / speed - STALL_PENALTY * stalledUs) / totalUs;
  return { quality, stalledShare: stalledUs / totalUs, startUs, cancelCount, levels };
}
