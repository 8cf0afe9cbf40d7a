// Runs one workload twice, and prints what is in use after each run. It must then exit by itself.
import * as exowasm from '../../dist/node.js';
import { Churn } from './churn.mjs';

const WORKLOADS = { players: (churn) => churn.makePlayers(1000), seeks: (churn) => churn.seek(10_000) };

const churn = await Churn.start(exowasm, { hasWorkers: true });
const runs = [];
while (runs.length < 2) {
  await WORKLOADS[process.argv[2]](churn);
  const counts = await churn.count();
  const { heapUsed, external, rss } = process.memoryUsage();
  runs.push({ ...counts, heapBytes: heapUsed, externalBytes: external, rssBytes: rss });
}
churn.stop();
console.log(JSON.stringify(runs));
