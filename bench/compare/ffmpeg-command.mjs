// One command line and one way to read its log, for native ffmpeg and ffmpeg.wasm.

export function ffmpegArguments(input, { work, track }) {
  const output =
    work === 'extract'
      ? '-map 0:V? -map 0:a? -c copy -copyinkf'
      : { audio: '-map 0:a:0 -c:a pcm_f32le', video: '-map 0:V:0' }[track.type];
  const options = '-nostdin -nostats -hide_banner -v verbose -benchmark -threads 1 -filter_threads 1';
  return [...options.split(' '), '-i', input, ...output.split(' '), '-f', 'null', '-'];
}

/** From the statistics of the output streams, with which a verbose log ends. */
export function countsInLog(log, exitCode) {
  const lines = log.split('\n').filter((line) => /Output stream #.* packets muxed/.test(line));
  if (exitCode !== 0 || !lines.length) {
    const reason = log.split('\n').findLast((line) => /error|invalid|not |unknown|unsupported/i.test(line));
    throw new Error(reason?.trim() ?? `exit code ${exitCode}`);
  }
  const sum = (pattern) => lines.reduce((total, line) => total + Number(pattern.exec(line)?.[1] ?? 0), 0);
  return {
    samples: sum(/(\d+) packets muxed/),
    bytes: sum(/muxed \((\d+) bytes/),
    frames: sum(/encoded \((\d+) samples/),
    pictures: sum(/(\d+) frames encoded/),
  };
}
