import { serveEngine } from '/dist/worker.js';

serveEngine();
