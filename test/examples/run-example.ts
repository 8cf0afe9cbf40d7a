import { fileURLToPath } from 'node:url';
import { runCommand } from '../support/command.js';

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

/** In a process of its own, where `exowasm` is the built package. */
export const runExample = (name, args, options = {}) => runCommand(args, { script: examplePath(name), ...options });

export const floatsOf = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

export const linesOf = (text) => text.trimEnd().split('\n');
