import type { Step } from './items';

/** A step in a few words, such as `app links core`. The text is in bytes. */
export function describeStep({ kind, name, target }: Step): string {
  switch (kind) {
    case 'link':
      return `${target!.name} links ${name}`;
    case 'variable':
      return `the variable ${name}`;
    case 'rule':
      return `added by CMake because ${name}`;
    case 'property':
      return target ? `${name} of ${target.name}` : `the property ${name}`;
  }
}
