import type { Term } from '../core/terms.js';

/** The flag, or else the key of the config file, that stands for each option and method in the library's messages. */
export const FLAGS: Readonly<Record<Term, string>> = {
  timeoutMs: '--timeout',
  concurrency: '--concurrency',
  rateLimit: '--rate-limit',
  pageSize: '--page-size',
  params: '--param',
  maxResponseBytes: '"maxResponseBytes" in the config file',
  methodOverride: '"methodOverride" in the config file',
  allowHttp: '--allow-http',
  allowPrivate: '--allow-private',
  '{ url }': '--url',
  'select()': '--fields',
  'where()': '--where',
  'param()': '--param',
  'orderBy()': '--sort',
  'limit()': '--limit',
};
