// Runs suite/ as a Windows program under Wine. An argument selects the tests whose names match it.
import * as fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { serveCompiler } from './compiler.mjs';
import { installSystemPackages } from './install.mjs';
import { Wine } from './wine.mjs';

const TIME_LIMIT_MINUTES = 20;

/** Prints what has been added to a file since the last call. */
function follower(file) {
  let printed = 0;
  return () => {
    const content = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
    process.stdout.write(content.subarray(printed));
    printed = content.length;
  };
}

/** Puts the built product and the tests in `folder`. */
async function deploy(folder) {
  for (const name of ['dist', 'package.json', 'test/windows/cases'])
    fs.cpSync(name, path.join(folder, name), { recursive: true });
  // The tests' support code names the reference CMake through a package that has only the Linux program here.
  const reference = {
    name: 'reference',
    setup: (plugin) =>
      plugin.onResolve({ filter: /scripts\/reference\.mjs$/ }, () => ({
        path: path.resolve('test/windows/suite/reference.ts'),
      })),
  };
  await build({
    entryPoints: ['test/windows/suite/index.ts'],
    outfile: path.join(folder, 'suite.cjs'),
    bundle: true,
    platform: 'node',
    // The CommonJS build of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    plugins: [reference],
  });
}

installSystemPackages();
const wine = new Wine();
process.on('exit', () => wine.dispose());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
setTimeout(() => {
  console.error(`The Windows tests did not end within ${TIME_LIMIT_MINUTES} minutes.`);
  process.exit(1);
}, TIME_LIMIT_MINUTES * 60_000).unref();

await wine.boot();
const cwd = path.join(wine.driveC, 'Lens');
await deploy(cwd);
const compiler = serveCompiler(wine.driveC);
const log = path.join(wine.prefix, 'tests.log');
const print = follower(log);
const printing = setInterval(print, 500);
const selection = process.argv.slice(2).map((pattern) => `--test-name-pattern=${pattern}`);
process.exitCode = await wine.run(['node.exe', '--test-reporter=spec', ...selection, 'suite.cjs'], { cwd, log });
clearInterval(printing);
compiler.close();
print();
