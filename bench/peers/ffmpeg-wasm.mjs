import { readFileSync } from 'node:fs';
import { countsInLog, ffmpegArguments } from '../compare/ffmpeg-command.mjs';

export async function ffmpegWasm(bytes, job) {
  // It is built for a Worker, of which it needs only this.
  globalThis.self = { location: { href: import.meta.url } };
  const { default: createCore } = await import('@ffmpeg/core');
  const wasmBinary = readFileSync(new URL('node_modules/@ffmpeg/core/dist/esm/ffmpeg-core.wasm', import.meta.url));
  const core = await createCore({ wasmBinary });
  core.FS.writeFile('input', bytes);
  return () => {
    const log = [];
    core.reset();
    core.setLogger(({ message }) => log.push(message));
    const exitCode = core.exec(...ffmpegArguments('input', job));
    return countsInLog(log.join('\n'), exitCode);
  };
}
