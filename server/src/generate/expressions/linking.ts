/** The expressions that are allowed only in link properties. */
import { expandList } from '../../interpreter/lists';
import { CUSTOM_COMMAND } from './configuration';
import { type ExpressionContext, ExpressionError, type Usage } from './context';
import { ANY_NUMBER, bit, type Definition, type Definitions, ofText } from './definition';
import { isEvaluatingLinkLibraries, outermostProperty } from './lookup';
import { isOneOf } from './toolchain';

const ONLY_FOR_TARGETS = 'may only be used with binary targets to specify';

function isEvaluating(context: ExpressionContext, properties: RegExp): boolean {
  return context.head !== undefined && properties.test(outermostProperty(context)?.name ?? '');
}

function isEvaluatingLinkProperty(context: ExpressionContext): boolean {
  const others =
    /^(?:(?:INTERFACE_)?LINK_(?:OPTIONS|DIRECTORIES|DEPENDS)|LINK_LIBRARY_OVERRIDE.*|LINKER_TYPE|STATIC_LIBRARY_OPTIONS)$/;
  return isEvaluating(context, others) || (context.head !== undefined && isEvaluatingLinkLibraries(context));
}

/** Its content counts unless libraries are being followed for the other usage. */
function droppedFor(usage: Usage, since: string): Definition {
  const evaluate: Definition['evaluate'] = ([text], { property }, { name }) => {
    if (!property || property.name === CUSTOM_COMMAND)
      throw new ExpressionError(`$<${name}:...> may only be used for linking`);
    return property.usage === usage ? '' : text;
  };
  return { ...ofText(evaluate, since), carriesUnknowns: true };
}

const linkLanguage: Definition['evaluate'] = (languages, context) => {
  if (!isEvaluatingLinkProperty(context)) {
    throw new ExpressionError(
      `$<LINK_LANGUAGE:...> ${ONLY_FOR_TARGETS} link libraries, link directories, link options and link depends.`,
    );
  }
  if (languages.length > 0) return bit(languages.includes(context.language ?? ''));
  if (isEvaluatingLinkLibraries(context))
    throw new ExpressionError('$<LINK_LANGUAGE> is not supported in link libraries expression.');
  return context.language ?? '';
};

const linkLanguageAndId: Definition['evaluate'] = ([language, ...identifiers], context) => {
  if (isEvaluatingLinkProperty(context)) {
    return bit(language === context.language && isOneOf(context, `CMAKE_${language}_COMPILER_ID`, identifiers));
  }
  throw new ExpressionError(
    `$<LINK_LANG_AND_ID:lang,id> ${ONLY_FOR_TARGETS} link libraries, link directories, link options, and link depends.`,
  );
};

/** Puts the libraries between two markers, such as `<LINK_GROUP:RESCAN>` and `</LINK_GROUP:RESCAN>`. */
const withFeature: Definition['evaluate'] = (parameters, context, { name }) => {
  if (!context.head || !isEvaluatingLinkLibraries(context)) {
    throw new ExpressionError(
      `$<${name}:...> ${ONLY_FOR_TARGETS} ${name === 'LINK_GROUP' ? 'group of ' : ''}link libraries through 'LINK_LIBRARIES', 'INTERFACE_LINK_LIBRARIES', and 'INTERFACE_LINK_LIBRARIES_DIRECT' properties.`,
    );
  }
  const [feature, ...libraries] = parameters.flatMap((parameter) => expandList(parameter));
  if (feature === undefined) throw new ExpressionError(`$<${name}:...> expects a feature name as first argument.`);
  if (libraries.length === 0) return '';
  if (/\W/.test(feature)) throw new ExpressionError(`The feature name '${feature}' contains invalid characters.`);
  if (libraries.some((library) => library.startsWith('<LINK_GROUP:'))) {
    const place = name === 'LINK_GROUP' ? '' : ' inside a $<LINK_LIBRARY:...> expression';
    throw new ExpressionError(`$<LINK_GROUP:...> cannot be nested${place}.`);
  }
  const [opening, closing] = [`<${name}:${feature}>`, `</${name}:${feature}>`];
  const members = libraries.filter((library) => library !== opening && library !== closing);
  if (members.some((library) => library.startsWith(`<${name}:`))) {
    throw new ExpressionError('$<LINK_LIBRARY:...> with different features cannot be nested.');
  }
  return [opening, ...members, closing].join(';');
};

/** Only the normal link step is worked out, not CUDA's device link. */
const ofLinkStep: Definition['evaluate'] = (options, context, { name }) => {
  if (isEvaluating(context, /^(?:INTERFACE_)?LINK_OPTIONS$|^LINKER_TYPE$/))
    return name === 'HOST_LINK' ? options.join(';') : '';
  throw new ExpressionError(`$<${name}:...> ${ONLY_FOR_TARGETS} link options.`);
};

export const linkingExpressions: Definitions = {
  LINK_ONLY: droppedFor('compile', '3.1'),
  COMPILE_ONLY: droppedFor('link', '3.27'),
  LINK_LANGUAGE: { since: '3.18', parameters: ANY_NUMBER, evaluate: linkLanguage },
  LINK_LANG_AND_ID: { since: '3.18', parameters: [2, Infinity], evaluate: linkLanguageAndId },
  LINK_LIBRARY: { since: '3.24', parameters: [1, Infinity], evaluate: withFeature },
  LINK_GROUP: { since: '3.24', parameters: [1, Infinity], evaluate: withFeature },
  HOST_LINK: { since: '3.18', parameters: ANY_NUMBER, evaluate: ofLinkStep },
  DEVICE_LINK: { since: '3.18', parameters: ANY_NUMBER, evaluate: ofLinkStep },
};
