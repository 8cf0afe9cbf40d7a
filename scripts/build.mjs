// Builds the package into dist/. `--no-types` leaves out the declarations, which only publishing needs.
import { chdir } from 'node:process';
import { fileURLToPath } from 'node:url';
import { buildDeclarations } from './build/declarations.mjs';
import { buildBundles } from './build/typescript.mjs';
import { buildWasmModules } from './build/wasm.mjs';
import { buildWorkerScript } from './build/worker-script.mjs';
import { buildWorklet } from './build/worklet.mjs';

chdir(fileURLToPath(new URL('..', import.meta.url)));
await buildWasmModules();
await buildWorklet();
await buildWorkerScript();
await buildBundles();
if (!process.argv.includes('--no-types')) buildDeclarations();
