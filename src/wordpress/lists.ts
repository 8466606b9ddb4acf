import type { Connection } from './rest/connection.js';
import { type ListReader, pagedList } from './rest/lists.js';
import type { Resource } from './rest/resource.js';
import type { SignInCheck } from './sign-in.js';

export interface ListTraits {
  /** The route ignores `offset`, as hierarchical taxonomies do. */
  readonly numbered?: boolean | undefined;
  readonly checkSignIn?: SignInCheck | undefined;
}

/** The lists of `wp/v2`. */
export function contentList(connection: Connection, resource: Resource, traits: ListTraits): ListReader {
  return pagedList(connection, resource, {
    numbered: traits.numbered,
    hidesRows: true,
    checkReply: traits.checkSignIn,
  });
}
