import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKOUT, installInto, run } from './project.js';

/** Packs the package and installs it outside the checkout, once for all files. */
export default async function setUp({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exowasm-package-')));
  await run(CHECKOUT, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  provide('folders', { scratch, tarball, project: await installInto(join(scratch, 'from-tarball'), tarball) });
  return () => rmSync(scratch, { recursive: true });
}
