import { connections, ShopRenter, type Utb, type WooCommerce, type WordPress } from 'storewire';
import { expectTypeOf } from 'vitest';

declare const name: string;
const url = 'https://shop.example';

const shops = connections({
  shop: { platform: 'woocommerce', url, consumerKey: 'ck', consumerSecret: 'cs' },
  blog: { platform: 'wordpress', url },
  builder: { platform: 'utb', url, apiKey: 'key' },
  outlet: () => ShopRenter.fromEnv(),
});

expectTypeOf(shops.get('shop')).toEqualTypeOf<WooCommerce>();
expectTypeOf(shops.get('blog')).toEqualTypeOf<WordPress>();
expectTypeOf(shops.get('builder')).toEqualTypeOf<Utb>();
expectTypeOf(shops.get('outlet')).toEqualTypeOf<ShopRenter>();

if (shops.has(name)) {
  const client = shops.get(name);
  if (client.platform === 'wordpress') expectTypeOf(client).toEqualTypeOf<WordPress>();
}

// @ts-expect-error: no such name
shops.get('other');
// @ts-expect-error: UTB needs a key
connections({ builder: { platform: 'utb', url } });
