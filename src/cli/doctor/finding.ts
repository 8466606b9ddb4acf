export type Status = 'ok' | 'warning' | 'failed';

export interface Finding {
  readonly check: string;
  readonly status: Status;
  readonly detail: string;
  readonly fix: string | null;
}

export const ok = (check: string, detail: string): Finding => ({ check, status: 'ok', detail, fix: null });

export function warning(check: string, detail: string, fix?: string): Finding {
  return { check, status: 'warning', detail, fix: fix ?? null };
}

export function failed(check: string, detail: string, fix?: string): Finding {
  return { check, status: 'failed', detail, fix: fix ?? null };
}
