/** Open Profile: summarises a file that CMake wrote. It runs nothing, so it needs no trust. */
import path from 'node:path';
import { type CancellationToken, ErrorCodes, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { loadProfile } from '../../engine/run/profile/load';
import { pathOfUri } from '../../engine/uris';
import { fromBytes } from '../../interpreter/bytes';
import type { Profile, ReadProfileParams } from '../../profile-protocol';

export async function readProfile(
  params: ReadProfileParams | undefined,
  bundles: string,
  token: CancellationToken,
): Promise<Profile> {
  const bytes = typeof params?.uri === 'string' ? pathOfUri(params.uri) : undefined;
  if (bytes === undefined) throw new ResponseError(ErrorCodes.InvalidParams, 'A profile has to be a file on disk.');
  const file = fromBytes(bytes);
  const uriOf = (named: string): string => URI.file(path.resolve(path.dirname(file), named)).toString();
  const stopping = new Promise((resolve) => token.onCancellationRequested(resolve));
  const { profile, problem } = await loadProfile({ bundles, file, uriOf }, stopping);
  if (profile) return profile;
  const code = token.isCancellationRequested ? LSPErrorCodes.RequestCancelled : LSPErrorCodes.RequestFailed;
  throw new ResponseError(code, problem);
}
