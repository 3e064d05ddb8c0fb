// What CMake Tools registers while cmake.enableLanguageServices is on.
const vscode = require('vscode');

const SELECTOR = ['file', 'untitled'].map((scheme) => ({ language: 'cmake', scheme }));
const COMMANDS = ['if', 'message', 'option', 'set'];

function provideHover(document, position) {
  const word = document.getText(document.getWordRangeAtPosition(position));
  return COMMANDS.includes(word) ? new vscode.Hover(`CMake Tools on ${word}()`) : undefined;
}

exports.registerLanguageServices = () =>
  vscode.Disposable.from(
    vscode.languages.registerHoverProvider(SELECTOR, { provideHover }),
    vscode.languages.registerCompletionItemProvider(SELECTOR, {
      provideCompletionItems: () => COMMANDS.map((name) => new vscode.CompletionItem(name)),
    }),
    // Like the real rules, these are a curly-brace language's, and end a word at a colon or a hyphen.
    vscode.languages.setLanguageConfiguration('cmake', {
      indentationRules: { increaseIndentPattern: /\{[^}]*$/, decreaseIndentPattern: /^\s*\}/ },
      wordPattern: /\w+/g,
      comments: { lineComment: '#' },
      brackets: [
        ['{', '}'],
        ['(', ')'],
      ],
    }),
  );
