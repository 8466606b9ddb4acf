import { ShopRenter } from 'storewire';
import { expect } from 'vitest';

export function serving(reply: (url: URL, method: string) => unknown) {
  const writes: any[] = [];
  const fetch = async (url: string, { method = 'GET', body }: RequestInit) => {
    if (body) writes.push(JSON.parse(String(body)));
    return Response.json(reply(new URL(url), method));
  };
  const options = {
    shop: 'demo',
    username: 'sample',
    password: 'sample',
    rateLimit: false,
    validation: 'strict',
    // The docs' requests and replies are examples of different rows, so they differ.
    onWarning() {},
  } as const;
  return { sr: new ShopRenter({ ...options, fetch }) as any, writes };
}

/** Every value of `raw` is in `dto`, at most in another form. */
export function expectKept(raw: any, dto: any, path = '', ownId = raw.id): void {
  const isUnset = (value: any) =>
    value === null ||
    value === '' ||
    /^(0000|-0001)-/.test(value) ||
    (typeof value === 'object' && Object.keys(value).length === 0);
  if (path.endsWith('.password')) expect(dto, path).toBeUndefined();
  else if (path === '.invoiceId' && raw === '0') expect(dto, path).toBe('');
  else if (path === '.parentProduct' && dto === null) expect(raw.href, path).toContain(`/${ownId}`);
  else if (isUnset(raw)) expect(isUnset(dto) || dto === 0 || dto === false, path).toBe(true);
  else if (typeof raw === 'object') {
    const target = Array.isArray(dto) && !Array.isArray(raw) ? dto[0] : dto;
    for (const key of Object.keys(raw)) expectKept(raw[key], target[key], `${path}.${key}`, ownId);
  } else if (typeof dto !== 'string') expect(Number(dto), path).toBe(Number(raw));
  else if (/^\d{4}-\d\d-\d\d/.test(raw)) expect(dto.replace(' ', 'T'), path).toContain(raw.replace(' ', 'T'));
  else expect(dto, path).toBe(String(raw));
}
