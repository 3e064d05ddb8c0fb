/** Writes to variables whose names are only partly known, such as `set(HAVE_${unknown} 1)`. */
import type { Binding, Scope } from '../../interpreter/bindings';
import type { Lasting } from '../../interpreter/lasting';
import { variableNames } from '../../interpreter/names';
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
  private readonly list: Wildcard[] = [];
  private readonly values = new Map<Wildcard, Map<number, Raw>>();

  constructor(
    private readonly placeholders: Placeholders,
    private readonly assumptions: Assumptions,
    private readonly lasting: Lasting,
  ) {}

  add(wildcard: Wildcard): void {
    const last = this.list.at(-1);
    const repeats = last?.scope === wildcard.scope && last.names.source === wildcard.names.source;
    if (!repeats) this.lasting.push(this.list, wildcard);
  }

  /** A value that is unknown if the wildcard hit this variable, and `otherwise` if not. */
  perhaps({ cause }: Wildcard, otherwise: Raw): Raw {
    const options = [otherwise, this.placeholders.opaque(cause)];
    return this.placeholders.choice(this.assumptions.newDecision(2, cause), options, [], otherwise === undefined);
  }

  /** What a binding holds, given the wildcards that may have set the variable where it seems unset. */
  apply(namespace: Namespace, id: number, binding: Binding | undefined, scope: Scope, time: number): Raw {
    const raw = binding?.value;
    // A wildcard changes the bindings that exist when it runs, and a later write replaces whatever it did.
    if (this.list.length === 0 || binding?.origin !== undefined || !this.placeholders.mayBeUnset(raw)) return raw;
    const name = variableNames.nameOf(id);
    const wildcard = this.list.findLast(
      (candidate) =>
        candidate.namespace === namespace &&
        candidate.time <= time &&
        candidate.names.test(name) &&
        (namespace !== 'variable' || isOpen(candidate.scope, scope)),
    );
    return wildcard ? this.placeholders.orElse(raw, this.valueFor(wildcard, id)) : raw;
  }

  private valueFor(wildcard: Wildcard, id: number): Raw {
    const { lasting } = this;
    const values = this.values.get(wildcard) ?? lasting.set(this.values, wildcard, new Map<number, Raw>());
    return values.has(id) ? values.get(id) : lasting.set(values, id, this.perhaps(wildcard, undefined));
  }
}
