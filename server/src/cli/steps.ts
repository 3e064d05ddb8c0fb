export { warnOfUnusedDefinitions } from '../project/command-line/steps';
