#!/usr/bin/env node
// The command `exowasm`.
import { runCommand } from './cli/program.js';
import { openMedia } from './node.js';

await runCommand({ openMedia });
