/** The language server's entry point. The command line names the transport: `--stdio` or `--node-ipc`. */
import { createConnection } from 'vscode-languageserver/node';
import { startServer } from './server';

startServer(createConnection(), __dirname);
