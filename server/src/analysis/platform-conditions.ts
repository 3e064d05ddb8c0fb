/** Tells from its text which platforms would take a branch that this evaluation skips. */
import { OTHER_PLATFORMS, type OtherPlatformName } from '../platforms';
import { compileRegex } from '../interpreter/regex';
import { isOff } from '../interpreter/values';
import type { CommandNode } from '../syntax/tree';
import type { Moment } from './moment';

/** A variable's value, with an empty text for unset. Undefined if it says nothing about the platform. */
type Facts = (name: string) => string | undefined;
/** Undefined where the platform alone does not decide it. */
type Truth = boolean | undefined;

const SWITCHES: Readonly<Record<string, readonly OtherPlatformName[]>> = {
  WIN32: ['windows'],
  MSVC: ['windows'],
  UNIX: ['linux', 'macos'],
  APPLE: ['macos'],
  LINUX: ['linux'],
  CMAKE_COMPILER_IS_GNUCC: ['linux'],
  CMAKE_COMPILER_IS_GNUCXX: ['linux'],
  ...Object.fromEntries(['MINGW', 'CYGWIN', 'MSYS', 'ANDROID', 'IOS', 'EMSCRIPTEN', 'BSD'].map((name) => [name, []])),
};
const SYSTEM_NAMES = { linux: 'Linux', windows: 'Windows', macos: 'Darwin' };
const COMPILER_IDS = { linux: 'GNU', windows: 'MSVC', macos: 'AppleClang' };

function factsOf(platform: OtherPlatformName): Facts {
  return (name) => {
    if (/^CMAKE_(?:HOST_)?SYSTEM_NAME$/.test(name)) return SYSTEM_NAMES[platform];
    if (/^CMAKE_(?:C|CXX)_COMPILER_ID$/.test(name)) return COMPILER_IDS[platform];
    const plain = name.replace(/^CMAKE_HOST_/, '');
    return Object.hasOwn(SWITCHES, plain) ? (SWITCHES[plain].includes(platform) ? '1' : '') : undefined;
  };
}

/** Reads a condition with three truth values. Like CMake, it gives AND and OR the same precedence. */
class Condition {
  private at = 0;

  constructor(
    private readonly args: CommandNode['args'],
    private readonly facts: Facts,
  ) {}

  truth(): Truth {
    let truth = this.operand();
    for (let word = this.keyword(); word === 'AND' || word === 'OR'; word = this.keyword()) {
      this.at++;
      const [next, deciding] = [this.operand(), word === 'OR'];
      truth = truth === deciding || next === deciding ? deciding : truth === undefined ? undefined : next;
    }
    return truth;
  }

  private keyword(): string | undefined {
    const argument = this.args[this.at];
    return argument && (argument.delimiter === 'unquoted' ? argument.text : '');
  }

  private operand(): Truth {
    const first = this.keyword();
    if (first === 'NOT' || first === '(') {
      this.at++;
      const inner = first === 'NOT' ? this.operand() : this.truth();
      if (first === '(') this.at++;
      return first === 'NOT' && inner !== undefined ? !inner : inner;
    }
    const start = this.at;
    while (!/^(?:AND|OR|\))$/.test(this.keyword() ?? ')')) this.at++;
    return this.test(this.args.slice(start, this.at).map(({ text }) => text));
  }

  private test(words: readonly string[]): Truth {
    const valueOf = (word: string): string | undefined => this.facts(word.replace(/^\$\{(\w+)\}$/, '$1'));
    if (words.length === 0) return undefined;
    if (words.length === 2 && words[0] === 'DEFINED') return this.test(words.slice(1));
    const [value, operator, other] = [valueOf(words[0]), words[1], words[2]];
    if (value === undefined) return undefined;
    if (words.length === 1) return !isOff(value);
    if (words.length !== 3 || other.includes('${')) return undefined;
    if (operator === 'STREQUAL') return value === other;
    const regex = operator === 'MATCHES' ? compileRegex(other) : undefined;
    return regex ? regex.exec(value) !== null : undefined;
  }
}

/** The platforms on which a condition may come out otherwise, if the present platform is why it has this `result`. */
export function platformsAgainst(moment: Moment, result: boolean): OtherPlatformName[] {
  const { args } = moment.visit.call.node;
  const present: Facts = (name) => {
    const value = factsOf('linux')(name) === undefined ? null : moment.certain(moment.value('variable', name));
    return value === null ? undefined : (value ?? '');
  };
  if (new Condition(args, present).truth() !== result) return [];
  const platforms = Object.keys(OTHER_PLATFORMS) as OtherPlatformName[];
  return platforms.filter((platform) => new Condition(args, factsOf(platform)).truth() !== result);
}
