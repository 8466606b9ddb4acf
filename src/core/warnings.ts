/** Something that storewire worked around, and that you may want to fix. */
export interface Warning {
  /** Stable, for branching. docs/reference/errors.md lists the codes. */
  code: string;
  /** For people. Its wording may change, so branch on `code`. */
  message: string;
  /** For `invalid_value`: the row's id, the field's path and what the shop sent. */
  id?: number | string | undefined;
  /** The field that it is about, such as `line_items.0.total`. */
  path?: string;
  /** The value as the shop had it, where that is safe to show. */
  original?: unknown;
}

export type Warn = (warning: Warning) => void;

const MAX_REMEMBERED_CAUSES = 1000;

/** Passes every warning to `onWarning`. Without one, prints the first warning of each cause. */
export function createWarn(onWarning: Warn | undefined): Warn {
  if (onWarning) return (warning) => notify(onWarning, warning);
  const printed = new Set<string>();
  return (warning) => {
    const cause = `${warning.code} ${warning.path?.replace(/\d+/g, '') ?? ''}`;
    if (printed.has(cause) || printed.size >= MAX_REMEMBERED_CAUSES) return;
    printed.add(cause);
    console.warn(`storewire: ${warning.message}`);
  };
}

/** Calls an observer. Its failure is dropped, because it must not turn an applied write into an error. */
export function notify<Event>(observer: ((event: Event) => unknown) | undefined, event: Event): void {
  try {
    const result = observer?.(event);
    if (result instanceof Promise) result.catch(() => {});
  } catch {}
}
