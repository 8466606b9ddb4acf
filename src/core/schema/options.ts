import { ConfigError } from '../errors.js';
import { printable } from '../values.js';
import { type OptionSchema, object, type Rule } from './rules.js';

export type { OptionSchema };

const built = /* @__PURE__ */ new WeakMap<object, unknown>();

/**
 * Checks what a caller passed to `owner`, and returns a copy in which `null` has become `undefined`. The schema is a
 * function, so that it is built on first use, and left out of bundles that do not use it.
 *
 * @example
 * const queueOptions = (): OptionSchema<QueueOptions> => ({ concurrency: rule.wholeNumber(1) });
 * const { concurrency = 5 } = checkOptions('memoryQueue()', options, queueOptions);
 */
export function checkOptions<Options>(
  owner: string,
  options: Options,
  schema: () => OptionSchema<NoInfer<Options>>,
): Options {
  if (!built.has(schema)) built.set(schema, object(schema()));
  // `false` stands in for no options at all, which a rule would let pass.
  const result = (built.get(schema) as Rule<Options>).safeParse(options ?? false);
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt name comes first, because it is often why another option is missing.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new ConfigError(printable(`${issue?.path.join('.') || owner} ${issue?.message}`));
}
