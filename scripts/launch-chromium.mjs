// Starts the system's Chromium, with its background networking off.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser'].flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('this needs chromium on PATH, or its path in CHROMIUM');
  return path;
}

/** With `mayAutoplay`, pages may play without a gesture. */
export function launchChromium({ mayAutoplay = false } = {}) {
  const policy = mayAutoplay ? 'no-user-gesture-required' : 'document-user-activation-required';
  return chromium.launch({ executablePath: findChromium(), args: [`--autoplay-policy=${policy}`, ...FLAGS] });
}
