// `npm run demo`. It listens on PORT, or else on 8080 or any free port.
import { servePages } from './static-server.mjs';

const { PORT } = process.env;
try {
  const { url } = await (PORT
    ? servePages('demo', Number(PORT))
    : servePages('demo', 8080).catch(() => servePages('demo')));
  console.log(`The demo is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`The demo cannot start: ${error.message}`);
  process.exitCode = 1;
}
