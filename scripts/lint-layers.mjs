// An oxlint plugin that keeps imports between the folders of server/src pointing one way.
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = fileURLToPath(new URL('../server/src', import.meta.url));

/** These do not import each other, except that the command line may start the `main` of the other two. */
const FRONT_ENDS = ['cli', 'lsp', 'debug'];
/** Each may import those after it. */
const LAYERS = ['engine', 'features', 'analysis', 'generate', 'commands', 'project', 'interpreter', 'syntax'];

const from = (layer) => LAYERS.slice(LAYERS.indexOf(layer));

/** `host` implements interfaces of the lowest layers, and only the engine and the front ends choose a host. */
const ALLOWED = new Map([
  ...FRONT_ENDS.map((name) => [name, [name, 'host', ...LAYERS]]),
  ...LAYERS.map((name) => [name, name === 'engine' ? ['host', ...LAYERS] : from(name)]),
  ['host', ['host', ...from('project')]],
]);

function partsOf(file) {
  return path.relative(SOURCES, file).split(path.sep);
}

/** Says what is wrong with an import in a file of server/src. Undefined if nothing is. */
export function layerViolation(file, specifier) {
  const [own, ...inside] = partsOf(file);
  if (own === '..' || inside.length === 0 || !specifier.startsWith('.')) return undefined;
  if (!ALLOWED.has(own)) return `${own}/ is no layer yet. Add it to scripts/lint-layers.mjs.`;
  const [other, ...rest] = partsOf(path.resolve(path.dirname(file), specifier));
  const startsFrontEnd = own === 'cli' && rest.join('/') === 'main';
  if (!ALLOWED.has(other) || ALLOWED.get(own).includes(other) || startsFrontEnd) return undefined;
  return `${own}/ must not import ${other}/. Imports point one way: see docs/architecture.md.`;
}

const direction = {
  create(context) {
    const check = (node) => {
      const message = typeof node?.value === 'string' && layerViolation(context.filename, node.value);
      if (message) context.report({ node, message });
    };
    const checkSource = ({ source }) => check(source);
    return {
      ImportDeclaration: checkSource,
      ImportExpression: checkSource,
      TSImportType: checkSource,
      ExportAllDeclaration: checkSource,
      ExportNamedDeclaration: checkSource,
      TSExternalModuleReference: ({ expression }) => check(expression),
      'CallExpression[callee.name="require"]': (call) => check(call.arguments[0]),
    };
  },
};

export default { meta: { name: 'layers' }, rules: { direction } };
