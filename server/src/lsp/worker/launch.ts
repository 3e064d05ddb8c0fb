/** The analysis worker's entry point. A release build turns the `import()` into a load through V8's code cache. */
import { parentPort } from 'node:worker_threads';
import { tuneV8ForServerStart } from '../../host/v8-flags';

// V8 refuses a code cache once its flags have changed. The first message shows that the server has loaded its own too.
// host/code-cache.ts restores the flags a second later.
// This listener must come first, since the scheduler's may run the whole first evaluation before it returns.
parentPort!.once('message', tuneV8ForServerStart);
// The build makes this a load that ends before any message is delivered.
void import('./main');
