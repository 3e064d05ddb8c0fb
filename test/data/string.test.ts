import { test } from 'node:test';
import { sameScript } from '../support/differential';
import { lines, testCases } from './cases';

const SUBCOMMANDS = `FIND REPLACE APPEND PREPEND CONCAT JOIN TOLOWER TOUPPER LENGTH SUBSTRING STRIP GENEX_STRIP REPEAT
  COMPARE ASCII HEX CONFIGURE MAKE_C_IDENTIFIER UUID MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384
  SHA3_512 REGEX JSON constructor`.split(/\s+/);
const MODES = ['REGEX MATCH', 'REGEX MATCHALL', 'REGEX REPLACE', 'REGEX QUOTE', 'COMPARE LESS'];

testCases(
  'string() with each number of arguments',
  [...SUBCOMMANDS, ...MODES].flatMap((name) =>
    [0, 1, 2, 3, 4, 5].map((count) => `string(${name}${' r'.repeat(count)})`),
  ),
);

testCases(
  'string() on plain text',
  lines`
    string()
    string(FIND abcabc bc r)
    string(FIND abcabc bc r REVERSE)
    string(FIND abc "" r REVERSE)
    string(FIND abc x r)
    string(FIND abc b REVERSE)
    string(FIND "éa" a r)
    string(REPLACE a "$&$1" r banana " and " papaya)
    string(REPLACE "" x r abc)
    string(REPLACE aa a r aaaaa)
    string(REPLACE ";" , r #{L})
    string(REPLACE ";" , r "#{L}")
    string(REPLACE a b r #{EMPTY})
    set(r a) && string(APPEND r b "c;d" #{L} #{EMPTY})
    set(r a) && string(PREPEND r b c)
    string(APPEND r "")
    string(APPEND r #{EMPTY})
    string(APPEND r #{L})
    set(cached x CACHE STRING "") && string(APPEND cached y) && set(r "#{cached} $CACHE{cached}")
    string(JOIN ", " r a "" #{L})
    string(TOUPPER "éß-az" r)
    string(TOLOWER "É-AZ" r)
    string(LENGTH "é" r)
    string(SUBSTRING abcdef 2 -1 r)
    string(SUBSTRING abcdef 6 1 r)
    string(SUBSTRING abcdef 7 1 r)
    string(SUBSTRING abcdef -1 1 r)
    string(SUBSTRING abcdef 1 -2 r)
    string(SUBSTRING abcdef 1x " +2y" r)
    string(SUBSTRING abcdef 4294967297 2147483647 r)
    string(STRIP " \t\r\n a b à\n" r)
    string(STRIP "  " r)
    string(GENEX_STRIP "a;;$<1:x;y>;b$<c$<d>;;e\;;" r)
    string(GENEX_STRIP "$<a:$<b>,c>d>$$<<>" r)
    string(REPEAT ab 3 r)
    string(REPEAT ab 0 r)
    string(REPEAT ab -1 r)
    string(REPEAT ab 2x r)
    string(COMPARE LESS a é r)
    string(COMPARE GREATER a B r)
    string(COMPARE EQUAL "" "" r)
    string(COMPARE NOTEQUAL a a r)
    string(COMPARE LESS_EQUAL a a r)
    string(COMPARE GREATER_EQUAL a ab r)
    string(ASCII 65 59 255 1x r)
    string(ASCII 0 r)
    string(ASCII 256 r)
    string(HEX "é\n" r)
    string(MAKE_C_IDENTIFIER "1a-é_" r)
    string(SHA256 r "é")
  `,
);

const NAMESPACE = '6ba7b810-9dad-11d1-80b4-00c04fd430c8';

testCases(
  'string() that generates',
  lines`
    string(UUID r NAMESPACE ${NAMESPACE} NAME "é" TYPE MD5)
    string(UUID r TYPE SHA1 UPPER NAMESPACE ${NAMESPACE.toUpperCase()})
    string(UUID r NAMESPACE ${NAMESPACE} NAME a TYPE SHA256)
    string(UUID r NAMESPACE ${NAMESPACE} NAME a)
    string(UUID r NAMESPACE ${NAMESPACE}0 TYPE MD5)
    string(UUID r NAMESPACE)
    string(UUID r NAME)
    string(UUID r TYPE)
    string(RANDOM)
    string(RANDOM LENGTH r)
    string(RANDOM LENGTH 0 r)
    string(RANDOM ALPHABET a OTHER r)
    string(RANDOM ALPHABET "" RANDOM_SEED 0 LENGTH 200 r)
    string(RANDOM RANDOM_SEED -5 r) && string(RANDOM ALPHABET 01 LENGTH 40 e)
    string(RANDOM RANDOM_SEED 4000000000 r)
    string(TIMESTAMP)
    string(TIMESTAMP r a b)
    string(TIMESTAMP r a UTC c)
    string(TIMESTAMP r) && string(TIMESTAMP e UTC)
    string(TIMESTAMP r "" UTC)
    string(TIMESTAMP r UTC x)
    string(TIMESTAMP r UTC UTC)
    ${[0, 1104537600, 1230508800, 1609675199, 1721044800, -5, 4102444800].map((time) => `set(ENV{SOURCE_DATE_EPOCH} ${time}) && string(TIMESTAMP r "%% %a %A %b %B %d %f %H %I %j %m %M %s %S %U %V %w %y %Y %z %Z %c %é %" UTC)`).join('\n')}
    set(ENV{SOURCE_DATE_EPOCH} 1721044800) && set(ENV{TZ} IST-5:30) && string(TIMESTAMP r "%H:%M %s %z %Z")
    set(ENV{TZ} EST5) && string(TIMESTAMP r "%H:%M %s %z %Z")
  `,
  { env: { SOURCE_DATE_EPOCH: '1123456789' } },
);

testCases(
  'string(CONFIGURE)',
  lines`
    string(CONFIGURE [[#{L} $ENV{TZ} $CACHE{CMAKE_PROJECT_NAME} \#{L} \@L@ \n @L @L@ @@ $ $$ {} @a b@L@]] r)
    string(CONFIGURE [[#{L} $ENV{TZ} @L@ $FOO{x} #{a b} #{@L@}]] r @ONLY)
    set(n L) && string(CONFIGURE [[#{#{n}} #{@n@} #{a\b} #{a$b} #{}]] r)
    set(q [["a"]]) && string(CONFIGURE [["#{q}" @q@]] r ESCAPE_QUOTES)
    string(CONFIGURE [[#{CMAKE_CURRENT_LIST_LINE} @CMAKE_CURRENT_LIST_LINE@]] r)
    set(q [[@L@]]) && string(CONFIGURE [[@q@]] r)
    string(CONFIGURE "x # cmakedefine L y\n  # cmakedefine N y\r\n#cmakedefine01 L z\n#\tcmakedefine01  N\r\n" r)
    string(CONFIGURE "#cmakedefine\n#cmakedefine \n#cmakedefine @L@\n#cmakedefine L #cmakedefine N @L@" r)
    string(CONFIGURE "#cmakedefine01 L #cmakedefine N\n#cmakedefine L #cmakedefine01 N\n#cmakedefine EMPTY 1" r)
    macro(fill x) && string(CONFIGURE [[@x@]] r) && endmacro() && fill(1)
    string(CONFIGURE a r OTHER)
  `,
);

for (const template of ['a\n${L', '${a b}', 'x $FOO{x}', '$a.b{x} ${L}', '${a@b}', '${${L}"}', '$1{x}']) {
  test(`string(CONFIGURE) of ${JSON.stringify(template)}`, () => {
    sameScript(`set(L x)\nstring(CONFIGURE [[${template}]] r)\nmessage("\${r}")`);
  });
}

test('a SOURCE_DATE_EPOCH that is no integer', () => {
  sameScript('string(TIMESTAMP r)\nmessage(after)', { env: { SOURCE_DATE_EPOCH: '1x' } });
});
