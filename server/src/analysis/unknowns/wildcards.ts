/** Writes to variables whose names are only partly known, such as `set(HAVE_${unknown} 1)`. */
import type { Binding, Scope } from '../../interpreter/bindings';
import { type HasLog, RecordedList, RecordedMap } from '../../interpreter/recorded';
import type { Namespace } from '../../syntax/references';
import { isOpen } from '../writes';
import type { Assumptions, Cause } from './decisions';
import type { Placeholders, Raw } from './placeholders';

export interface Wildcard {
  readonly namespace: Namespace;
  readonly names: RegExp;
  readonly scope: Scope;
  readonly time: number;
  readonly cause: Cause;
}

/** What describes the platform or the current command. A name of which nothing is known is taken to be none of these. */
const RESERVED =
  /^(?:_?CMAKE_|PROJECT_|ARG[CNV]\d*$|MSVC|(?:WIN32|WINCE|WINDOWS_\w+|UNIX|APPLE|IOS|LINUX|BSD|AIX|ANDROID|CYGWIN|MINGW|MSYS|XCODE|BORLAND|WATCOM|EMSCRIPTEN|WASI)$)/;

/** `*` in the pattern is any text. */
export function namesMatching(pattern: string): RegExp {
  if (/^\*+$/.test(pattern)) return new RegExp(`^(?!${RESERVED.source})[A-Za-z_]`);
  const pieces = pattern.split(/\*+/).map((piece) => piece.replace(/\W/g, '\\$&'));
  // Only the first and last known pieces are used, so that matching cannot backtrack much.
  return new RegExp(`^${pieces.length > 1 ? `${pieces[0]}[^]*${pieces.at(-1)}` : pieces[0]}$`);
}

export class Wildcards {
  private readonly list: RecordedList<Wildcard>;
  /** By the wildcard's index and the variable's name. */
  private readonly values: RecordedMap<string, string>;

  constructor(
    private readonly placeholders: Placeholders,
    private readonly assumptions: Assumptions,
    evaluation: HasLog,
  ) {
    this.list = new RecordedList(evaluation);
    this.values = new RecordedMap(evaluation);
  }

  add(wildcard: Wildcard): void {
    const last = this.list.at(-1);
    const repeats = last?.scope === wildcard.scope && last.names.source === wildcard.names.source;
    if (!repeats) this.list.pushNew(wildcard);
  }

  /** A value that is unknown if the wildcard hit this variable, and `otherwise` if not. */
  perhaps({ cause }: Wildcard, otherwise: Raw): Raw {
    const options = [otherwise, this.placeholders.opaque(cause)];
    return this.placeholders.choice(this.assumptions.newDecision(2, cause), options, [], otherwise === undefined);
  }

  /** What a binding holds, given the wildcards that may have set the variable where it seems unset. */
  apply(namespace: Namespace, name: string, binding: Binding | undefined, scope: Scope, time: number): Raw {
    const raw = binding?.value;
    const index = this.list.length === 0 ? -1 : this.latestFor(namespace, name, binding, scope, time);
    if (index < 0) return raw;
    const key = `${index} ${name}`;
    const value = this.values.get(key) ?? this.values.set(key, this.perhaps(this.list.at(index)!, undefined));
    return this.placeholders.orElse(raw, value);
  }

  /** Whether `apply` gives anything else than the binding's own value. */
  mayHaveSet(namespace: Namespace, name: string, binding: Binding | undefined, scope: Scope, time: number): boolean {
    return this.latestFor(namespace, name, binding, scope, time) >= 0;
  }

  /** The index of the last wildcard that may have set the variable, or -1. */
  private latestFor(
    namespace: Namespace,
    name: string,
    binding: Binding | undefined,
    scope: Scope,
    time: number,
  ): number {
    // A wildcard changes the bindings that exist when it runs, and a later write replaces whatever it did.
    if (binding && (binding.origin !== undefined || !this.placeholders.mayBeUnset(binding.value))) return -1;
    for (let index = this.list.length - 1; index >= 0; index--) {
      const wildcard = this.list.at(index)!;
      const isAround = wildcard.namespace === namespace && wildcard.time <= time && wildcard.names.test(name);
      if (isAround && (namespace !== 'variable' || isOpen(wildcard.scope, scope))) return index;
    }
    return -1;
  }
}
