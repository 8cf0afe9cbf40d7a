// Holds the built package's exports against api/exowasm.api.md, since each must keep working once it is released.
// Usage: node scripts/check-api.mjs [--update]
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ALL_ENTRIES = 'dist/all-entries.d.ts';
const REPORT_FOLDER = 'api';
const SILENT = { default: { logLevel: 'none', addToApiReportFile: false } };

/** One module with the main entry's exports and a namespace for each other entry, so that each type is listed once. */
function joinEntries(exports) {
  const lines = Object.entries(exports).flatMap(([subpath, target]) => {
    // An entry for Node has all that the same entry has elsewhere; test/entries.test.ts holds that.
    const { types } = target.node ?? target;
    if (!types) return [];
    const from = `./${posix.relative('dist', types).replace(/\.d\.ts$/, '.js')}`;
    return [`export *${subpath === '.' ? '' : ` as ${posix.basename(subpath)}`} from '${from}';`];
  });
  return lines.join('\n');
}

function configure() {
  const compilerOptions = { strict: true, module: 'NodeNext', lib: ['ES2023', 'DOM'], types: ['node'] };
  return ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(ALL_ENTRIES),
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [ALL_ENTRIES] } },
      apiReport: {
        enabled: true,
        reportFileName: 'exowasm',
        reportFolder: resolve(REPORT_FOLDER),
        reportTempFolder: resolve('build/api'),
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: SILENT,
        tsdocMessageReporting: SILENT,
      },
    },
  });
}

const { values } = parseArgs({ options: { update: { type: 'boolean' } } });
mkdirSync(REPORT_FOLDER, { recursive: true });
writeFileSync(ALL_ENTRIES, joinEntries(JSON.parse(readFileSync('package.json', 'utf8')).exports));
try {
  const { succeeded } = Extractor.invoke(configure(), {
    localBuild: values.update,
    printApiReportDiff: !values.update,
  });
  if (!succeeded) {
    console.error('If the change is meant, and breaks no program, run: npm run check:api -- --update');
    process.exitCode = 1;
  }
} finally {
  rmSync(ALL_ENTRIES);
}
