/** The forms of the command being typed, with the parameter at the cursor. */
import type { Position, SignatureHelp, SignatureInformation } from 'vscode-languageserver-types';
import { type Form, parseForm } from '../interpreter/signature';
import { candidateForms, matchForm, type Word } from '../interpreter/signature-match';
import { callSiteAt } from './call-site';
import type { FeatureContext } from './context';
import { isBuiltIn, signatureOf, userCommand } from './user-commands';

export function signatureHelp(context: FeatureContext, position: Position): SignatureHelp | null {
  const site = callSiteAt(context, position);
  const signature = site ? signatureOf(context, site.node.lowerName) : [];
  if (!site || signature.length === 0) return null;
  const { node, words, index } = site;
  // The word being typed may be the start of a subcommand.
  const fitting = [
    candidateForms(signature, words),
    candidateForms(signature, words.slice(0, index)),
    signature.map(parseForm),
  ];
  const forms = fitting.find(({ length }) => length > 0)!;
  const comment = isBuiltIn(node.lowerName) ? '' : userCommand(context, node.lowerName)?.comment;
  const signatures = forms.map((form): SignatureInformation => {
    const selected = [
      ...form.selectors.map(({ keywords }) => keywords[0]),
      ...words.slice(form.selectors.length).map((word) => word ?? ''),
    ];
    const entry = context.reference.signature(node.lowerName, selected) ?? context.reference.command(node.lowerName);
    return { ...describe(node.name, form, words, index), documentation: entry?.summary ?? (comment || undefined) };
  });
  return { signatures, activeSignature: 0, activeParameter: signatures[0].activeParameter };
}

function describe(name: string, form: Form, words: readonly Word[], index: number): SignatureInformation {
  const groups = [...form.selectors, ...form.groups];
  const parts = [...groups, ...form.positionals, ...groups.flatMap(({ parameters }) => parameters)].sort(
    (a, b) => a.span[0] - b.span[0],
  );
  const { parameter, group, isKeyword } = matchForm(form, words).args[index];
  const active = parts.indexOf((isKeyword ? group : parameter)!);
  const shift = name.length + 1;
  return {
    label: `${name}(${form.label})`,
    parameters: parts.map(({ span: [start, end] }) => ({ label: [start + shift, end + shift] })),
    // One past the end highlights none.
    activeParameter: active < 0 ? parts.length : active,
  };
}
