/** The language server's entry point. The command line names the transport: `--stdio` or `--node-ipc`. */
import { exitWithParent } from './editor-process';
import { startWorker } from './worker/start';

exitWithParent();
// The worker starts up while the rest of the server is being loaded.
const started = startWorker(__dirname);
void import('./server').then(({ startServer }) => startServer(__dirname, started));
