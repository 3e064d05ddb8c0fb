export type { Options } from '../project/command-line/options';
