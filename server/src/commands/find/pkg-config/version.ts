/** pkg-config's comparison of versions, which it has from RPM. */

const isNumber = (segment: string): boolean => /^\d/.test(segment);

function compareSegments(left: string, right: string): number {
  if (isNumber(left) !== isNumber(right)) return isNumber(left) ? 1 : -1;
  const [a, b] = isNumber(left) ? [BigInt(left), BigInt(right)] : [left, right];
  return a < b ? -1 : a > b ? 1 : 0;
}

function compare(left: string, right: string): number {
  const [a, b] = [left, right].map((version): string[] => version.match(/\d+|[A-Za-z]+/g) ?? []);
  for (let at = 0; at < a.length || at < b.length; at++) {
    if (at === a.length || at === b.length) return a.length - b.length;
    const order = compareSegments(a[at], b[at]);
    if (order !== 0) return order;
  }
  return 0;
}

export function splitRequirement(requirement: string): [operator: string, version: string] {
  const [, operator, version] = /^\s*([<>!]=|[<>=]?)\s*(.*)$/s.exec(requirement)!;
  return [operator || '=', version];
}

export function meetsRequirement(version: string, requirement: string): boolean {
  const [operator, wanted] = splitRequirement(requirement);
  if (wanted === '') return true;
  const order = compare(version, wanted);
  return operator === '!=' ? order !== 0 : operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
}
