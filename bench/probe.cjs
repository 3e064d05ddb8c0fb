// Preloaded into each thread of a measured process. It writes its figures into a folder: when asked, and at the end.
const fs = require('node:fs');
const path = require('node:path');
const { isMainThread, threadId } = require('node:worker_threads');

const folder = process.env.BENCH_PROBE;

function peakMb() {
  // On Linux, maxRSS starts out at the size of the parent process.
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

function answer(question) {
  if (question.startsWith('heap')) globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  const reading = { peakMb: peakMb(), processId: process.pid, heapMb: (heapUsed + external) / 2 ** 20 };
  const draft = path.join(folder, `draft-${threadId}`);
  fs.writeFileSync(draft, JSON.stringify(reading));
  fs.renameSync(draft, path.join(folder, `${question}-${isMainThread ? 'main' : 'worker'}`));
}

const answered = new Set();
fs.watch(path.join(folder, 'questions'), (_event, question) => {
  if (!answered.has(question)) answer(question);
  answered.add(question);
}).unref();
if (isMainThread) process.on('exit', () => answer('exit'));
