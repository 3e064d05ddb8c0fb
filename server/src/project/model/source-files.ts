import type { DirectoryModel } from './directory-model';
export class SourceFiles {
  constructor(readonly owner: DirectoryModel) {}
}
