/** What `onWriteError` hooks are made of. WordPress has no transactions, so a refusal can come after a save. */
import { ApiError } from '../../core/errors.js';
import { UNKNOWN_OUTCOME } from '../../http/exchange.js';
import type { Write } from '../../query/hooks.js';
import type { OnWriteError, WriteContext } from './resource.js';

/** The same error, with more to say. */
export function restated(error: ApiError, addition: string, outcomeUnknown = true, details = error.details): ApiError {
  const message = `${error.message.replace(` ${UNKNOWN_OUTCOME}`, '')} ${addition}`;
  return new (error.constructor as typeof ApiError)(message, { ...error, details, outcomeUnknown });
}

/** `saved` goes on from "By then the shop". */
export const partly = (error: ApiError, saved: string): ApiError =>
  restated(error, `By then the shop ${saved}. Look at the shop before you repeat the write.`);

type Explain = (write: Write, error: ApiError, context: WriteContext) => ReturnType<OnWriteError>;

/** For the refusals whose code matches. */
export const on =
  (codes: RegExp, explain: Explain): OnWriteError =>
  (write, error, context) =>
    error instanceof ApiError && codes.test(error.code ?? '') ? explain(write, error, context) : undefined;

/** Custom fields are checked only as they are written, which is last. A check beforehand gives `rest_invalid_param`. */
export const explainRefusedMeta = on(/^rest_(?!invalid_param)/, ({ body }, error) =>
  body.meta && (error.message.includes(' meta.') || Object(error.details).key)
    ? partly(error, 'had saved all but some custom fields')
    : undefined,
);
