/** Where the result of a search goes: the cache, a normal variable, or both, as CMP0125 and CMP0126 decide. */
import type { CacheType } from '../../../interpreter/cache';
import type { Interpreter } from '../../../interpreter/interpreter';
import { collapsePath, toForwardSlashes } from '../../../interpreter/paths';
import { setCacheEntry } from '../../language/variables';
import type { ItemRequest } from './request';
import type { ItemKind } from './search';

export class ResultVariable {
  readonly help: string;
  private readonly type: CacheType;
  /** It was given on the command line, without a type. */
  private readonly untyped: boolean;

  constructor(
    private readonly cmake: Interpreter,
    private readonly request: ItemRequest,
    kind: ItemKind,
  ) {
    const { cache } = cmake;
    const type = cache.type(request.variable);
    const declared = type !== undefined && type !== 'UNINITIALIZED';
    this.untyped = type === 'UNINITIALIZED';
    this.type = declared ? type : kind.cacheType;
    const help = declared ? cache.property('HELPSTRING').peek(request.variable) : undefined;
    this.help = help ?? (request.help || `Path to a ${kind.noun}.`);
  }

  /** Keeps the result of an earlier search, or the value that the user gave. */
  keep(value: string): void {
    const { cmake, request } = this;
    if (cmake.policies.isNew(125)) {
      const absolute = value && collapsePath(value, cmake.host.workingDirectory);
      const kept = absolute !== value && cmake.host.kindOf(absolute) !== undefined ? absolute : value;
      if (!request.cached || this.untyped || kept !== value) this.store(kept);
    } else if (!request.cached) {
      cmake.set(request.variable, value);
    } else if (this.untyped) {
      setCacheEntry(cmake, request.variable, '', this.type, this.help, false);
      this.updateNormal(cmake.cache.value(request.variable));
    }
  }

  /** Only the cache tidies a path. In a normal variable, the result of `find_path()` keeps the slash at its end. */
  store(value: string): void {
    const { cmake, request } = this;
    if (!request.cached) return cmake.set(request.variable, value);
    setCacheEntry(cmake, request.variable, toForwardSlashes(value), this.type, this.help, cmake.policies.isNew(125));
    this.updateNormal(value);
  }

  /** Under the OLD form of CMP0126, writing the cache entry has removed it. */
  private updateNormal(value: string | undefined): void {
    if (this.cmake.getNormal(this.request.variable) !== undefined) this.cmake.set(this.request.variable, value);
  }
}
