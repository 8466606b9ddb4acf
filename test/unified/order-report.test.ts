import { expect, it, vi } from 'vitest';

it('prints the same order report from both fake shops', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../../docs/examples/order-report.js');
  const printed = log.mock.calls.map(([text]) => text);
  log.mockRestore();

  const report = [
    '#104  2026-03-30T07:30:00Z  processing  buyer104@example.com  12700 HUF',
    '    2 x Shirt: 10000 net, 12700 gross',
    '#102  2026-02-28T23:00:00Z  completed  buyer102@example.com  7620 HUF',
    '    3 x Salt & pepper mug: 6000 net, 7620 gross',
    'Revenue: 20320 HUF',
  ].join('\n');
  expect(printed).toEqual([`== woocommerce\n${report}`, `== shoprenter\n${report}`]);
});
