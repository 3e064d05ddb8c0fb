/** Turns the components of a `.cps` file into imported targets. */
import { lowerCase, upperCase } from '../../../interpreter/bytes';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { Project } from '../../../project/model/project';
import { addImportedLibrary, appendTargetProperty, setTargetProperty } from '../imported-target';
import { type Attribute, type Description, readSupplements } from './description';

const TYPES = new Map([
  ['archive', 'STATIC'],
  ['dylib', 'SHARED'],
  ['module', 'MODULE'],
  ['interface', 'INTERFACE'],
  ['symbolic', 'INTERFACE'],
]);

const LANGUAGES = new Map(
  Object.entries({
    c: 'C',
    'c++': 'CXX',
    cpp: 'CXX',
    cxx: 'CXX',
    objc: 'OBJC',
    'objc++': 'OBJCXX',
    objcpp: 'OBJCXX',
    objcxx: 'OBJCXX',
    swift: 'swift',
    hip: 'HIP',
    cuda: 'CUDA',
    ispc: 'ISPC',
    'c#': 'CSharp',
    csharp: 'CSharp',
    fortran: 'Fortran',
  }),
);

const LOCATIONS = { location: 'LOCATION', link_location: 'IMPLIB', link_name: 'SONAME' };
const REQUIREMENTS = { requires: '', compile_requires: 'COMPILE_ONLY', link_requires: 'LINK_ONLY' };

/** What applies to single languages, by CMake's name for each. */
function byLanguage(attribute: Attribute): Array<[string, Attribute]> {
  const entries = attribute.members.flatMap(([key, value]): Array<[string, Attribute]> => {
    const language = LANGUAGES.get(lowerCase(key));
    return language === undefined ? [] : [[language, value]];
  });
  return entries.sort(([a], [b]) => (a < b ? -1 : 1));
}

function forLanguage(language: string, value: string): string {
  return `$<$<COMPILE_LANGUAGE:${language}>:${value}>`;
}

/** A language's own value for a macro replaces the one for `*`. */
function definitions(attribute: Attribute): string[] {
  const common = new Map(attribute.get('*').members);
  const specific = byLanguage(attribute).map(([language, macros]) => [language, new Map(macros.members)] as const);
  const names = new Set([...common.keys(), ...specific.flatMap(([, macros]) => [...macros.keys()])]);
  return [...names].sort().flatMap((name) => {
    const define = (value: Attribute): string => (value.exists ? `${name}=${value.text}` : name);
    const overriding = specific.filter(([, macros]) => macros.has(name));
    const own = overriding.map(([language, macros]) => forLanguage(language, define(macros.get(name)!)));
    if (!common.has(name)) return own;
    if (own.length === 0) return [define(common.get(name)!)];
    const languages = overriding.map(([language]) => language).join(',');
    return [`$<$<NOT:$<COMPILE_LANGUAGE:${languages}>>:${define(common.get(name)!)}>`, ...own];
  });
}

function includes(description: Description, attribute: Attribute): string[] {
  const paths = (list: Attribute): string[] => list.texts.map((path) => description.resolve(path));
  return [
    ...paths(attribute.isObject ? attribute.get('*') : attribute),
    ...byLanguage(attribute).flatMap(([language, list]) => paths(list).map((path) => forLanguage(language, path))),
  ];
}

function compileFeatures(attribute: Attribute): string[] {
  return attribute.texts.flatMap((feature) => {
    const standard = /^c(\+\+)?(\d\d)$/.exec(lowerCase(feature));
    return standard ? [`${standard[1] ? 'cxx' : 'c'}_std_${standard[2]}`] : [];
  });
}

/** `Package:component`, or `:component` within the package. */
function targetName(description: Description, requirement: string): string {
  return (requirement.startsWith(':') ? description.name + requirement : requirement).replace(':', '::');
}

function linkLibraries(description: Description, component: Attribute): string[] {
  const has = (list: string, feature: string): boolean => component.get(list).texts.map(lowerCase).includes(feature);
  const threads = has('compile_features', 'threads') || has('link_features', 'thread') ? ['Threads::Threads'] : [];
  const requirements = Object.entries(REQUIREMENTS).flatMap(([attribute, wrapper]) =>
    component
      .get(attribute)
      .texts.map((requirement) => targetName(description, requirement))
      .map((target) => (wrapper ? `$<${wrapper}:${target}>` : target)),
  );
  return [...threads, ...requirements, ...component.get('link_libraries').texts];
}

/** Those that the package lists come first, in its order. */
function addConfiguration(cmake: Interpreter, description: Description, target: string, configuration: string): void {
  const { table } = cmake.state(Project).findTarget(target)!;
  const all = [...expandList(table.get('IMPORTED_CONFIGURATIONS') ?? ''), configuration];
  const preferred = description
    .inherited('configurations')
    .texts.map(upperCase)
    .filter((name) => all.includes(name));
  table.put('IMPORTED_CONFIGURATIONS', [...new Set([...preferred, ...all])].join(';'));
}

/** `configuration` is empty for the attributes that all configurations share. */
function applyAttributes(
  cmake: Interpreter,
  description: Description,
  target: string,
  component: Attribute,
  configuration: string,
): void {
  if (configuration) addConfiguration(cmake, description, target, upperCase(configuration));
  const usage = {
    COMPILE_FEATURES: compileFeatures(component.get('compile_features')),
    COMPILE_DEFINITIONS: definitions(component.get('definitions')),
    INCLUDE_DIRECTORIES: includes(description, component.get('includes')),
    LINK_LANGUAGES: component.get('link_languages').texts.flatMap((name) => LANGUAGES.get(lowerCase(name)) ?? []),
    LINK_LIBRARIES: linkLibraries(description, component),
  };
  for (const [property, values] of Object.entries(usage)) {
    for (const value of values) {
      const conditional = configuration ? `$<$<CONFIG:${configuration}>:${value}>` : value;
      appendTargetProperty(cmake, target, `INTERFACE_${property}`, conditional);
    }
  }
  const imported = (property: string): string =>
    `IMPORTED_${property}${configuration && `_${upperCase(configuration)}`}`;
  for (const [attribute, property] of Object.entries(LOCATIONS)) {
    const path = component.get(attribute).text;
    if (path) setTargetProperty(cmake, target, imported(property), description.resolve(path));
  }
  for (const requirement of component.get('dyld_requires').texts) {
    appendTargetProperty(cmake, target, imported('LINK_DEPENDENT_LIBRARIES'), targetName(description, requirement));
  }
}

function addComponent(cmake: Interpreter, description: Description, target: string, component: Attribute): void {
  const type = lowerCase(component.get('type').text);
  if (!TYPES.has(type)) {
    return cmake.report('warning', `component "${target}" has unknown type "${type}" and was not imported`);
  }
  if (cmake.exists('target', target)) {
    throw new CommandError(
      `cannot create target "${target}" because an imported target with the same name already exists.`,
    );
  }
  addImportedLibrary(cmake, target, TYPES.get(type)!);
  const licenses = [
    component.get('license'),
    description.inherited('default_license'),
    description.inherited('license'),
  ];
  const license = licenses.find(({ text }) => text !== '');
  if (license) setTargetProperty(cmake, target, 'SPDX_LICENSE', license.text);
  applyAttributes(cmake, description, target, component, '');
  for (const [configuration, attributes] of component.get('configurations').members) {
    applyAttributes(cmake, description, target, attributes, configuration);
  }
  // Last, since a symbolic target takes no more properties.
  if (type === 'symbolic') cmake.state(Project).findTarget(target)!.table.put('SYMBOLIC', 'TRUE');
}

export function importTargets(cmake: Interpreter, description: Description): void {
  const { name } = description;
  for (const [component, attributes] of description.components) {
    addComponent(cmake, description, `${name}::${component}`, attributes);
  }
  const defaults = description.root.get('default_components').texts;
  if (defaults.length > 0) {
    addImportedLibrary(cmake, name, 'INTERFACE');
    for (const component of defaults)
      appendTargetProperty(cmake, name, 'INTERFACE_LINK_LIBRARIES', `${name}::${component}`);
  }
  for (const supplement of readSupplements(cmake, description, 'configuration')) {
    const configuration = supplement.root.get('configuration').text;
    for (const [component, attributes] of supplement.components) {
      if (!cmake.exists('target', `${name}::${component}`))
        throw new CommandError(`component ${component} was not found`);
      applyAttributes(cmake, supplement, `${name}::${component}`, attributes, configuration);
    }
  }
}
