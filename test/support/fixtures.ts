import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const fixturePath = (name) => fileURLToPath(new URL(`../../fixtures/media/${name}`, import.meta.url));

export const fixtureBytes = (name) => new Uint8Array(readFileSync(fixturePath(name)));

/** What ffprobe found in a fixture, as `[stream, timeUs, sizeBytes, isKeyFrame]`. */
export const fixturePackets = (name) => JSON.parse(readFileSync(fixturePath(`${name}.packets.json`), 'utf8'));
