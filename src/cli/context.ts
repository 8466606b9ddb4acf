import type { Host } from './host.js';
import type { Messages } from './output/messages.js';

export interface GlobalOptions {
  connection?: string;
  demo?: boolean;
  config?: string;
  dotenv?: string;
  quiet?: boolean;
  verbose?: boolean;
  /** In milliseconds. */
  timeout?: number;
  concurrency?: number;
  rateLimit?: number | 'off';
  pageSize?: number;
}

/** What every command is given. */
export interface Context {
  readonly host: Host;
  readonly messages: Messages;
  readonly globals: GlobalOptions;
}
