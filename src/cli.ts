#!/usr/bin/env node
// The command `exowasm`.
import { runCommand } from './cli/program.js';
import { createPlayer, openMedia } from './node.js';

await runCommand({ createPlayer, openMedia }, new URL('../package.json', import.meta.url));
