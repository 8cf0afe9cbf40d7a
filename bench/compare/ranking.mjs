// Turns a job's timings into rows. Only those who did the whole work are ranked.

/** Libraries differ at the ends of a stream: in trimming encoder delay and padding, and in flushing the last sample. */
const SLACK = { samples: 2, bytes: 0, frames: 4096, pictures: 0 };
/** ffmpeg's stopwatch counts whole milliseconds. */
const MIN_SELF_TIMED_MS = 5;

/**
 * An entry is `{ name, role, error, answers: [{ timeMs, isSelfTimed, counts }] }`. A row's `status` is `ok`, `failed`
 * or `flagged`, and its `ratio` is its speed over that of the fastest peer that is `ok`.
 */
export function rank({ unit }, entries) {
  const working = entries.filter(({ error, answers }) => error === undefined && answers[0].counts);
  // Native ffmpeg has no stake in the result, so it checks us too.
  const referee = working.find(({ role }) => role === 'limit') ?? working.find(({ role }) => role === 'ours');
  const expected = referee && { name: referee.name, count: referee.answers[0].counts[unit] };
  const rows = entries.map((entry) => rowOf(entry, unit, expected));
  const best = fastestPeerOf(rows);
  return rows.map((row) => (best && row.status === 'ok' ? { ...row, ratio: best.medianMs / row.medianMs } : row));
}

export function fastestPeerOf(rows) {
  const peers = rows.filter(({ role, status }) => role === 'peer' && status === 'ok');
  return peers.sort((a, b) => a.medianMs - b.medianMs)[0];
}

function rowOf({ name, role, error, answers }, unit, expected) {
  if (error !== undefined) return { name, role, status: 'failed', note: error };
  const timesMs = answers.map(({ timeMs }) => timeMs);
  const medianMs = quantile(timesMs, 0.5);
  const halfRangeMs = (quantile(timesMs, 0.75) - quantile(timesMs, 0.25)) / 2;
  const spread = timesMs.length > 1 ? halfRangeMs / medianMs : undefined;
  const row = { name, role, status: 'ok', timesMs, medianMs, spread, count: answers[0].counts?.[unit] };
  const isOff = ({ counts }) => counts && !(Math.abs(counts[unit] - expected.count) <= SLACK[unit]);
  const odd = expected && answers.find(isOff);
  if (odd) {
    const note = `${odd.counts[unit]} ${unit}, but ${expected.name} has ${expected.count}`;
    return { ...row, status: 'flagged', note };
  }
  if (answers[0].isSelfTimed && medianMs < MIN_SELF_TIMED_MS) {
    return { ...row, status: 'flagged', note: 'too short for its stopwatch' };
  }
  return row;
}

function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const index = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(index)], sorted[Math.ceil(index)]];
  return below + (above - below) * (index % 1);
}
