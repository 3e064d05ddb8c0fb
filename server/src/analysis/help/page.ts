// A page of CMake's Help, as the parser gives it.

/** A paragraph, section, list item, table or directive. Which fields it has depends on its type. */
export interface Block {
  /** For a directive, its name. */
  readonly type: string;
  /** Of a paragraph, a heading or code. */
  readonly text?: string;
  readonly blocks?: Block[];
  /** Of a directive. */
  readonly argument?: string;
  readonly options?: Readonly<Record<string, string | undefined>>;
  /** Of a section. */
  readonly title?: string;
  readonly level?: number;
  /** Of a definition. */
  readonly term?: string;
  /** Of a list item. */
  readonly marker?: string;
  /** Of code. Parsed code has inline markup. */
  readonly language?: string;
  readonly parsed?: boolean;
  /** Of a table. Each cell is a list of blocks. */
  readonly header?: Block[][];
  readonly rows?: Block[][][];
}

/** A block with its surroundings. */
export interface Located {
  readonly block: Block;
  /** Outermost first. */
  readonly parents: readonly Block[];
  readonly following: () => Block[];
}

export interface ParsedPage {
  readonly title: string;
  readonly blocks: Block[];
  readonly substitutions: Map<string, string>;
  readonly links: Map<string, string>;
}

export interface Page extends ParsedPage {
  /** Below Help and without the extension, such as `command/list`. */
  readonly path: string;
  /** The address of another page, if it exists. */
  readonly urlOf: (path: string) => string | undefined;
}
