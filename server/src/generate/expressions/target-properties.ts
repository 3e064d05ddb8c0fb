/** `$<TARGET_PROPERTY:...>`, which follows linked targets for the properties that are usage requirements. */
import { expandList } from '../../interpreter/lists';
import { Policy } from '../../interpreter/policies';
import { Alias, type Target } from '../../project/model/target';
import { compatibilityOf, compatibleValue } from './compatible';
import { type ExpressionContext, ExpressionError, type Usage } from './context';
import { bit, type Definition, type Definitions, type ExpressionCall } from './definition';
import {
  directoryPolicies,
  isEvaluatingLinkLibraries,
  isValidTargetName,
  listFileOf,
  outermostProperty,
  propertyOf,
  report,
  requireHead,
} from './lookup';
import { enterProperty, reportLoop } from './loops';

const COMPILE_PROPERTIES = new Set(
  `AUTOMOC_MACRO_NAMES AUTOUIC_OPTIONS COMPILE_DEFINITIONS COMPILE_FEATURES COMPILE_OPTIONS INCLUDE_DIRECTORIES
  PRECOMPILE_HEADERS SOURCES SYSTEM_INCLUDE_DIRECTORIES`.split(/\s+/),
);
const LINK_PROPERTIES = new Set(['LINK_DEPENDS', 'LINK_DIRECTORIES', 'LINK_OPTIONS']);

/** Every target that can be reached from one side of a target's links. */
function reachableFrom(target: Target, side: 'own' | 'interface', context: ExpressionContext): Set<Target> {
  const reached = new Set(context.targets.linkedTargets(target, side, 'link', context));
  for (const each of reached) {
    for (const next of context.targets.linkedTargets(each, 'interface', 'link', context)) reached.add(next);
  }
  return reached;
}

/** How linked targets are followed for a property. Undefined if it is not transitive. */
function usageOf(target: Target, property: string, context: ExpressionContext): Usage | undefined {
  const name = property.replace(/^INTERFACE_/, '');
  if (COMPILE_PROPERTIES.has(name)) return 'compile';
  const policies = context.policies ?? directoryPolicies(context);
  if (LINK_PROPERTIES.has(name)) return policies[166] === Policy.New ? 'link' : 'compile';
  if (!context.cmake.isAtLeast('3.30') || isEvaluatingLinkLibraries(context)) return undefined;
  if (name === 'LINK_LIBRARIES') return policies[189] === Policy.New ? 'link' : undefined;
  const isListedBy = (declaration: string) => (each: Target) =>
    expandList(each.table.get(declaration) ?? '').includes(name);
  const [forLinking, forCompiling] = ['TRANSITIVE_LINK_PROPERTIES', 'TRANSITIVE_COMPILE_PROPERTIES'].map(isListedBy);
  const isDeclared = (each: Target | Alias): boolean =>
    !(each instanceof Alias) && (forLinking(each) || forCompiling(each));
  // Most projects declare none, and then no links need to be known.
  if (!target.project.everyTarget.all().some(isDeclared)) return undefined;
  const involved = [
    target,
    ...reachableFrom(target, name === property ? 'own' : 'interface', { ...context, head: context.head ?? target }),
  ];
  return involved.some(forLinking) ? 'link' : involved.some(forCompiling) ? 'compile' : undefined;
}

/** A transitive property of a target, followed by what its linked targets require. */
function collect(target: Target, name: string, usage: Usage, context: ExpressionContext, call: ExpressionCall): string {
  const { property, repeats } = enterProperty(context, target, name, call);
  if (repeats) return repeats === 'directly' ? reportLoop(context, property) : '';
  const collected = property.collected!.get(name) ?? new Set();
  if (collected.has(target)) return '';
  property.collected!.set(name, collected.add(target));

  const isInterface = name.startsWith('INTERFACE_');
  const head = isInterface ? (context.head ?? target) : target;
  const inner = { ...context, head, current: target, property };
  const own = call.evaluate(propertyOf(target, name) ?? '', inner).replace(/::@(?:\([^;]*\))?(?=;|$)/g, '');
  const required = context.targets
    .linkedTargets(target, isInterface ? 'interface' : 'own', usage, inner)
    .filter((linked) => linked !== target)
    .map((linked) => collect(linked, isInterface ? name : `INTERFACE_${name}`, usage, inner, call));
  return [own, ...required].join(';').replace(/;{2,}/g, ';').replace(/^;|;$/g, '');
}

function linkerLanguage(target: Target, context: ExpressionContext): string {
  const isNeededForItself = isEvaluatingLinkLibraries(context) || outermostProperty(context)?.name === 'SOURCES';
  if (isNeededForItself && context.targets.typeOf(target) === 'STATIC_LIBRARY') {
    throw new ExpressionError(
      'LINKER_LANGUAGE target property can not be used while evaluating link libraries for a static library',
    );
  }
  return context.targets.linkLanguage(target, context);
}

function builtLocation(target: Target, context: ExpressionContext): string {
  if (/^(?:OBJECT|INTERFACE|UTILITY)/.test(target.type)) return '';
  if (directoryPolicies(context)[26] !== Policy.New)
    return context.targets.artifact(target, 'main', context)?.path ?? '';
  const text = `The LOCATION property may not be read from target "${target.name}".  Use the target name directly with add_custom_command, or use the generator expression $<TARGET_FILE>, as appropriate.\n`;
  report(context, 'error', text, listFileOf(context.directory));
  return '';
}

function valueOf(target: Target, name: string, context: ExpressionContext, call: ExpressionCall): string {
  if (name === 'LINKER_LANGUAGE') return linkerLanguage(target, context);
  if (!target.imported && /^LOCATION(?:_|$)/.test(name)) return builtLocation(target, context);
  const usage = usageOf(target, name, context);
  if (isEvaluatingLinkLibraries(context)) {
    if (usage && !context.property?.name.includes('GENEX_EVAL:')) {
      throw new ExpressionError(
        '$<TARGET_PROPERTY:...> expression in link libraries evaluation depends on target property which is transitive over the link libraries, creating a recursion.',
      );
    }
    if (target === context.head) context.noteHeadProperty?.(name);
    return propertyOf(target, name) ?? '';
  }
  if (usage) return collect(target, name, usage, context, call);
  const value = propertyOf(target, name);
  const kind = compatibilityOf(target, name, context);
  if (!kind || (value !== undefined && !kind.startsWith('NUMBER'))) return value ?? '';
  const combined = compatibleValue(target, name, kind, context).value;
  return kind === 'BOOL' ? bit(combined === 'TRUE') : (combined ?? '');
}

function findNamed(name: string, property: string, context: ExpressionContext): Target | Alias {
  if (name === '') {
    const what = property === '' ? 'target name and property name' : 'target name';
    throw new ExpressionError(`$<TARGET_PROPERTY:tgt,prop> expression requires a non-empty ${what}.`);
  }
  if (!isValidTargetName(name))
    throw new ExpressionError(`Target name ${/^\w+$/.test(property) ? '' : 'and property name '}not supported.`);
  const directory = (context.cmake.isAtLeast('3.26') && context.current?.owner) || context.directory;
  const found = context.targets.findName(name, directory);
  if (!found) throw new ExpressionError(`Target "${name}" not found.`);
  return found;
}

const HEAD_ADVICE =
  '  Specify the target to read a property from using the $<TARGET_PROPERTY:tgt,prop> signature instead.';

const targetProperty: Definition['evaluate'] = (parameters, context, call) => {
  if (parameters.length > 2)
    throw new ExpressionError('$<TARGET_PROPERTY:...> expression requires one or two parameters');
  const name = parameters.at(-1)!;
  if (parameters.length === 2 && /^ALIAS(?:ED_TARGET|_GLOBAL)$/.test(name) && isValidTargetName(parameters[0])) {
    const alias = context.targets.findName(parameters[0], context.directory);
    if (!(alias instanceof Alias)) return '';
    return name === 'ALIASED_TARGET' ? alias.target.name : alias.global ? 'TRUE' : 'FALSE';
  }
  const found =
    parameters.length === 2
      ? findNamed(parameters[0], name, context)
      : requireHead(context, '$<TARGET_PROPERTY:prop>', HEAD_ADVICE);
  if (name === '') throw new ExpressionError('$<TARGET_PROPERTY:...> expression requires a non-empty property name.');
  if (/\W/.test(name)) throw new ExpressionError('Property name not supported.');
  return valueOf(found instanceof Alias ? found.target : found, name, context, call);
};

export const propertyExpressions: Definitions = {
  TARGET_PROPERTY: { parameters: [1, Infinity], evaluate: targetProperty },
};
