import { WooCommerce } from 'storewire';
import { expect, onTestFinished, test } from 'vitest';
import { describeFilters } from '../contract/filters-suite.js';
import { liveShopOptions } from './shop.js';

describeFilters('a real shop', liveShopOptions);

test('99 long SKUs stay within the headers that a stock nginx passes, over several pages', async () => {
  const woo = new WooCommerce({ ...liveShopOptions(), auth: 'oauth1', pageSize: 2, retries: 0 });
  const skus = Array.from({ length: 99 }, (_, index) => `ő${Date.now()}-${String(index).padStart(21, '0')}`);
  const { create } = await woo.products().batch({ create: skus.slice(0, 4).map((sku) => ({ name: 'Mug', sku })) });
  const ids = create.map((result: any) => result.data.id);
  onTestFinished(async () => void (await woo.products().batch({ delete: ids })));
  expect((await woo.products().sku(skus).select('id').get()).map(({ id }) => id)).toEqual(ids.toReversed());
});
