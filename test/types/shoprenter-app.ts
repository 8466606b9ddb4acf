import { memoryStore, ShopRenter, ShopRenterApp, type ShopRenterScope } from 'storewire';
import { expectTypeOf } from 'vitest';

const credentials = { clientId: 'id', clientSecret: 'secret' };
const app = new ShopRenterApp({ appId: 55, ...credentials });

expectTypeOf(app.clientFor('demo')).toEqualTypeOf<ShopRenter>();
const verdict = await app.verify('entry', '');
// @ts-expect-error a refused request has no event
verdict.event;
if (verdict.ok) expectTypeOf(verdict.event.shop).toBeString();

// @ts-expect-error the app supplies the shop
new ShopRenterApp({ appId: 55, ...credentials, client: { shop: 'demo' } });

expectTypeOf<'order.order:write'>().toExtend<ShopRenterScope>();
expectTypeOf<'order.status:write'>().not.toExtend<ShopRenterScope>();

const options = { shop: 'demo', ...credentials, tokenStore: memoryStore() };
new ShopRenter({ ...options, grant: { type: 'refresh_token' } });
// @ts-expect-error this grant needs its code
new ShopRenter({ ...options, grant: { type: 'authorization_code' } });
