import { signalOf } from '../core/call-options.js';
import { type Env, processEnv, requireEnv } from '../core/env.js';
import type { CallOptions } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import { type ClientOptions, clientOptions } from '../http/options.js';
import type { Authenticator, Method } from '../http/types.js';
import { adviseOnWordPress } from './errors.js';
import { comments, type WpCommentQuery } from './resources/comments.js';
import { media, type WpMediaQuery } from './resources/media.js';
import { pages, posts, type WpPageQuery, type WpPostQuery } from './resources/posts.js';
import type { Session } from './resources/shared.js';
import { categories, tags, type WpCategoryQuery, type WpTagQuery } from './resources/terms.js';
import { users, type WpUserQuery } from './resources/users.js';
import { appPasswordAuth } from './rest/app-password.js';
import { Connection } from './rest/connection.js';
import { restErrors } from './rest/errors.js';
import { locateSite } from './rest/site.js';
import { signInCheck } from './sign-in.js';

/** A site's address, with an application password for anything that a visitor may not do. */
export interface WordPressOptions extends ClientOptions {
  /** The site's address, such as `https://blog.example`. */
  url: string;
  /** A login name or email. Without credentials, the client reads what a visitor may. */
  username?: string | undefined;
  /** From Users > Profile, with or without its spaces. */
  appPassword?: string | undefined;
  /**
   * Where the API is. For a site without pretty permalinks, `?rest_route=`.
   * @default '/wp-json'
   */
  apiPath?: string | undefined;
  /**
   * Sends PUT and DELETE as POST, for hosts that block them.
   * @default false
   */
  methodOverride?: boolean | undefined;
}

const wordPressOptions = (): OptionSchema<WordPressOptions> => ({
  url: rule.any(),
  username: rule.any(),
  appPassword: rule.any(),
  apiPath: rule.any(),
  methodOverride: rule.boolean(),
  ...clientOptions(),
});

const RESOURCES = ['posts', 'pages', 'categories', 'tags', 'media', 'users', 'comments'] as const;

/**
 * A client of a WordPress site's own API, `wp/v2`.
 *
 * @example
 * const wp = new WordPress({ url: 'https://blog.example', username: 'editor', appPassword: 'abcd efgh …' });
 * const post = await wp.posts().create({ title: 'New in stock', status: 'draft' });
 */
export class WordPress {
  readonly #session: Session;

  constructor(options: WordPressOptions) {
    options = checkOptions('WordPress', options, wordPressOptions);
    const site = locateSite(options.url, options.apiPath);
    const auth = authOf(options);
    const connection = new Connection(options, {
      site,
      namespace: 'wp/v2',
      auth,
      dialect: restErrors(adviseOnWordPress(auth !== undefined)),
      resources: RESOURCES,
      methodOverride: options.methodOverride,
    });
    this.#session = { connection, checkSignIn: auth && signInCheck(connection) };
  }

  /** A client from WP_URL and, if either is set, WP_USER and WP_APP_PASSWORD. `options` win over them. */
  static fromEnv(options: Partial<WordPressOptions> = {}, env: Env = processEnv()): WordPress {
    const { url = env.WP_URL, username = env.WP_USER, appPassword = env.WP_APP_PASSWORD } = options;
    const signsIn = username !== undefined || appPassword !== undefined;
    const found = requireEnv(
      { WP_URL: url, WP_USER: username, WP_APP_PASSWORD: appPassword },
      signsIn ? ['WP_URL', 'WP_USER', 'WP_APP_PASSWORD'] : ['WP_URL'],
    );
    return new WordPress({ ...options, url: found.WP_URL, username, appPassword });
  }

  /** Tells the clients apart in a union. */
  get platform(): 'wordpress' {
    return 'wordpress';
  }

  /** The site's address, without a trailing slash. */
  get url(): string {
    return this.#session.connection.site.home;
  }

  /**
   * The blog's entries: the published ones, unless you filter by status.
   *
   * @example
   * const latest = await wp.posts().orderBy('date', 'desc').limit(5).get();
   */
  posts(): WpPostQuery {
    return posts(this.#session);
  }

  /** The site's pages: the published ones, unless you filter by status. */
  pages(): WpPageQuery {
    return pages(this.#session);
  }

  /** The categories of posts. Those of products are in the WooCommerce client. */
  categories(): WpCategoryQuery {
    return categories(this.#session);
  }

  /** The tags of posts. Those of products are in the WooCommerce client. */
  tags(): WpTagQuery {
    return tags(this.#session);
  }

  /** The media library, which also holds the pictures of products. */
  media(): WpMediaQuery {
    return media(this.#session);
  }

  /** The site's accounts. A visitor sees only those who have published something. */
  users(): WpUserQuery {
    return users(this.#session);
  }

  /** The comments on posts and pages: the approved ones, unless you filter by status. */
  comments(): WpCommentQuery {
    return comments(this.#session);
  }

  /** Any other route: `settings` within `wp/v2`, or a path with its own namespace such as `my-plugin/v1/things`. */
  request<Output = unknown>(method: Method, path: string, options?: RequestOptions<Output>): Promise<Output> {
    return this.#session.connection.request(method, path, options);
  }

  /** Forgets the cached reads of one resource, or of the whole site. */
  invalidate(target?: InvalidationTarget<(typeof RESOURCES)[number]>): Promise<void> {
    return this.#session.connection.api.invalidate(target);
  }

  /** The site's zone, as a name such as `Europe/Budapest` or a fixed `+05:30`. Asked for once. */
  async timeZone(options?: CallOptions): Promise<string> {
    return this.#session.connection.timeZone(signalOf(options));
  }
}

function authOf({ username, appPassword }: WordPressOptions): Authenticator | undefined {
  if (username === undefined && appPassword === undefined) return undefined;
  return appPasswordAuth(username, appPassword);
}
