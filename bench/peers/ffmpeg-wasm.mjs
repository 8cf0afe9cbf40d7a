import { readFileSync } from 'node:fs';
import { countsInLog, ffmpegArguments } from '../compare/ffmpeg-command.mjs';

export async function ffmpegWasm(bytes, job) {
  // It is built for a Worker, of which it needs only this.
  globalThis.self = { location: { href: import.meta.url } };
  const { default: createCore } = await import('@ffmpeg/core');
  const wasmBinary = readFileSync(new URL('node_modules/@ffmpeg/core/dist/esm/ffmpeg-core.wasm', import.meta.url));
  const core = await createCore({ wasmBinary });
  core.FS.writeFile('input', bytes);
  // The names that the pinned version's minifier gave them.
  const { Da: stackSave, Ea: stackRestore } = core.asm;
  return () => {
    const log = [];
    core.reset();
    core.setLogger(({ message }) => log.push(message));
    // It exits by throwing, which does not pop its stack, so many passes would overflow that.
    const stackPointer = stackSave();
    const exitCode = core.exec(...ffmpegArguments('input', job));
    stackRestore(stackPointer);
    return countsInLog(log.join('\n'), exitCode);
  };
}
