// The built debug adapter as a child process, driven by the protocol's own test client.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from './differential';

const THREAD = { threadId: 1 };

class Debugger extends DebugClient {
  /** All that the console has shown. */
  output = '';
  exitCode;

  constructor(root) {
    super(process.execPath, product, 'cmake-lens');
    this.root = root;
    const env = { ...process.env, CMAKE_LENS_CMAKE: referenceCMake, XDG_CACHE_HOME: storage, GIVEN: 'from outside' };
    // The client's own way of starting a program cannot give it an argument.
    this.child = spawn(process.execPath, [product, 'dap'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connect(this.child.stdout, this.child.stdin);
    this.on('output', ({ body }) => (this.output += body.output));
    this.on('exited', ({ body }) => (this.exitCode = body.exitCode));
  }

  pathOf(file) {
    return path.join(this.root, file);
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  /** Each is a line, or a breakpoint of the protocol. */
  async breakAt(file, ...wanted) {
    const breakpoints = wanted.map((each) => (typeof each === 'number' ? { line: each } : each));
    return (await this.ask('setBreakpoints', { source: { path: this.pathOf(file) }, breakpoints })).breakpoints;
  }

  async watch(...names) {
    const infos = await Promise.all(names.map((name) => this.ask('dataBreakpointInfo', { name })));
    await this.ask('setDataBreakpoints', { breakpoints: infos.map(({ dataId }) => ({ dataId })) });
  }

  /** Sends a request, and gives the next stop as `reason file:line`, or `terminated`. */
  async go(command, args = THREAD) {
    let settle;
    const next = new Promise((resolve) => (settle = resolve));
    this.on('stopped', settle).on('terminated', settle);
    try {
      await this.send(command, args);
      const { event, body } = await next;
      if (event === 'terminated') return event;
      this.lastStop = body;
      const [{ source, line }] = await this.frames();
      return `${body.reason} ${source.path?.replace(`${this.root}${path.sep}`, '') ?? source.name}:${line}`;
    } finally {
      this.off('stopped', settle).off('terminated', settle);
    }
  }

  /** The stops that these requests lead to. */
  async walk(...commands) {
    const stops = [];
    for (const command of commands) stops.push(await this.go(command));
    return stops;
  }

  async run(program, args = {}) {
    await this.send('launch', { program: this.pathOf(program), ...args });
    return this.go('configurationDone');
  }

  async frames() {
    return (await this.ask('stackTrace', THREAD)).stackFrames;
  }

  async value(expression, frame = 0) {
    return (await this.ask('evaluate', { expression, frameId: (await this.frames())[frame].id })).result;
  }

  async scopes(frame = 0) {
    return (await this.ask('scopes', { frameId: (await this.frames())[frame].id })).scopes;
  }

  /** The row of the Variables view at the end of a path of names, which starts with a scope's. */
  async row(names, frame = 0) {
    let row = (await this.scopes(frame)).find(({ name }) => name === names[0]);
    for (const wanted of names.slice(1)) row = (await this.children(row)).find(({ name }) => name === wanted);
    return row;
  }

  async children({ variablesReference }) {
    return (await this.ask('variables', { variablesReference })).variables;
  }
}

const storage = scratchFolder();

/** Gives `use` an initialized session in a folder with these files. A file may be an array of lines. */
export async function withDebugger(files, use, initialize = {}) {
  const texts = Object.entries(files).map(([name, text]) => [name, `${[text].flat().join('\n')}\n`]);
  const client = new Debugger(scratchFolder(Object.fromEntries(texts)));
  const exited = new Promise((resolve) => client.child.on('exit', resolve));
  try {
    await client.send('initialize', { adapterID: 'cmake-lens', ...initialize });
    return await use(client);
  } finally {
    client.child.stdin.end();
    await exited;
  }
}
