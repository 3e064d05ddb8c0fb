import { pathOfUri } from '../../engine/uris';
import type { FeatureContext } from '../../features/context';
import { linkGraph } from '../../features/targets/graph';
import { compilationRows, targetRows } from '../../features/targets/rows';
import { COMPILATION_ROWS, LINK_GRAPH, TARGET_ROWS, type TargetParams } from '../../protocol';
import type { Handler, RequestGroup } from './handler';

function aboutFile(
  feature: (context: FeatureContext, path: string, target?: string) => unknown,
): Handler<TargetParams> {
  return {
    answer(context, { uri = context.document.uri, target }) {
      const path = pathOfUri(uri);
      return path ? feature(context, path, target) : null;
    },
  };
}

export const targetViewRequests: RequestGroup = {
  handlers: {
    [TARGET_ROWS]: aboutFile(targetRows),
    [COMPILATION_ROWS]: aboutFile(compilationRows),
    [LINK_GRAPH]: aboutFile(linkGraph),
  },
  capabilities: {},
};
